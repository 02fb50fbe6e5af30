"""How a field is declared. Its attribute, option, definition and line in `show` all follow from this."""

from collections.abc import Callable
from graphlib import TopologicalSorter
from typing import Any, Literal, NamedTuple, TypeVar

from catalog.errors import PastLimitError

Kind = Literal[
    "integer", "boolean", "text", "label", "fraction", "vector", "matrix", "fractions", "labels", "walls", "any"
]
"""The type of a field's values. A user's own field has "any", since its values alone tell."""
ITEM_KINDS: dict[Kind, Kind] = {"vector": "integer", "matrix": "vector", "fractions": "fraction", "labels": "label"}
LIST_KINDS = tuple(ITEM_KINDS)
NUMBER_KINDS = ("integer", "fraction")
NOT_FANO = "not Fano"
Function = TypeVar("Function", bound=Callable[..., Any])


class Field(NamedTuple):
    """What is known of a field. Its attribute gives it its `name`."""

    kind: Kind
    title: str
    meaning: str
    exact: Callable[..., Any] | None = None
    """The function that computes it. Each parameter names what it is given: another field, or one of the `STEPS`."""
    of_fan: bool = False
    """Whether it depends on the normal fan alone. It is then computed once for each fan."""
    optional: bool = False
    """Whether it may be null."""
    flag: str | None = None
    """The option that filters by it, if that is not made from its name; "" for none."""
    section: Literal["summary", "left", "right", "elsewhere"] = "left"
    """Its row on a polytope's page: beside the picture, or in a column below. Those of a fan stand together."""
    choices: tuple[str, ...] = ()
    """All the values of a text, if they are few. A kernel gives the place of one."""
    spelled: Callable[[Any], Any] | None = None
    """Gives a user's value as the field would write it. It raises InputError for one that the field never takes."""
    no_value: str = "undecided"
    """Why it is null, if it is. A page says this of a truth value."""
    is_varied: bool = False
    """Whether its values are long and seldom repeat. The browser then searches it only among the smaller entries."""
    is_long: bool = False
    """Whether it is a fraction whose numbers outgrow 64 bits. Parquet and Arrow tables then hold it as text."""
    name: str = ""

    @property
    def table_kind(self) -> Kind:
        """The type of its column in such a table."""
        return "text" if self.is_long else self.kind

    @property
    def option(self) -> str:
        """The option that filters by it, or "". A list has none.

        >>> Field("boolean", "", "", name="is_weak_fano").option
        '--weak-fano'
        """
        if self.flag is not None or self.kind in LIST_KINDS:
            return self.flag or ""
        return "--" + self.name.removeprefix("is_").removeprefix("has_").removeprefix("n_").replace("_", "-")


DECLARED: dict[str, Field] = {}
"""Every field, in the order of declaration."""
STEPS: dict[str, Callable[..., Any]] = {}
"""The functions for the values that are no fields, but that fields are computed from."""
GIVEN = ("values", "lookup", "effort")
"""A function may also take the `Values` that call it, or these attributes of them."""


class _Attribute:
    """Takes a field from an object's `_values` when it is first used."""

    def __init__(self, field: Field) -> None:
        self._field, self.__doc__ = field, field.meaning

    def __set_name__(self, _: type, name: str) -> None:
        self._name, DECLARED[name] = name, self._field._replace(name=name)

    def __get__(self, owner: Any, _: object = None) -> Any:
        if owner is None:
            return self
        try:
            value = owner.__dict__[self._name] = owner._values[self._name]
        except PastLimitError as error:
            raise not_computed(self._name, error) from None
        return value


def declare(kind: Kind, title: str, meaning: str, exact: Callable[..., Any], **options: Any) -> Any:
    """The attribute for a field. The options are those of `Field`."""
    return _Attribute(Field(kind, title, meaning, exact, **options))


def step(function: Function) -> Function:
    """Let the functions of fields take the value of this one, by its name. It takes its own inputs in the same way."""
    STEPS[function.__name__] = function
    return function


def not_computed(name: str, cause: object) -> PastLimitError:
    """The error for a field that is past a limit."""
    return PastLimitError(f"{name} is not computed: {cause}")


def inputs_of(function: Callable[..., Any]) -> tuple[str, ...]:
    """The names of a function's parameters."""
    code = getattr(function, "__wrapped__", function).__code__
    return tuple(code.co_varnames[: code.co_argcount])


def function_of(name: str) -> Callable[..., Any]:
    """The function that computes a field or a step."""
    return STEPS.get(name) or DECLARED[name].exact  # type: ignore[return-value]


def check_inputs(functions: dict[str, Callable[..., Any]]) -> None:
    """Refuse a function that takes something that nobody declares, or takes its own value."""
    inputs = {name: inputs_of(function) for name, function in functions.items()}
    for name, taken in inputs.items():
        if unknown := sorted(set(taken) - {*inputs, *GIVEN}):
            raise TypeError(f"{name} takes {unknown[0]}, which is no field and no step")
    TopologicalSorter(inputs).prepare()
