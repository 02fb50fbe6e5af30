"""The functions that only ask about a polytope or show it. What they are asked about is still the input."""

import re

_SHOWING = "p?print|println|show|display|plot|plot3d|len|length"
_QUESTION = (
    r"(?i:(?:is|has|n|num|number_of)_\w+|(?-i:(?:[iI]s|NumberOf)[A-Z]\w+)|n(?:points|vertices|facets)"
    rf"|visual(?:ize)?|{_SHOWING}"
    r"|vertices(?:_list|_matrix)?|facets|edges|faces|[vh]representation(?:_str)?|inequalities(?:_list)?|rays|max"
    r"|(?:interior_?|boundary_?)?(?:lattice_?|integral_?)?points(?:_count)?|(?:lattice_?|normalized_?)?volume"
    r"|ehrhart\w*|[fh]_?(?:star_?)?vector|hilbert_?(?:basis|series)|(?:ambient_?)?dim(?:ension)?|maximal_cones"
    r"|smooth|simple|normal|reflexive|lattice|bounded|complete|very_ample|gorenstein\w*|lattice_?width)"
)
_ASKING = re.compile(rf"(?:{_QUESTION}[ (]+)*(?:[$@]?\w+(?:(?:\.|->){_QUESTION}(?:\(\))?)*)?[ );]*")


def asks(name: str) -> bool:
    """Whether a function, a method or a property of polymake's is a question.

    >>> asks("is_smooth"), asks("N_LATTICE_POINTS"), asks("normalFan"), asks("newtonPolytope")
    (True, True, False, False)
    """
    return re.fullmatch(_QUESTION, name) is not None


def shows(name: str) -> bool:
    """Whether a question may be put to any value."""
    return re.fullmatch(_SHOWING, name.lower()) is not None


def is_question(command: str) -> bool:
    """Whether a command of a session only asks about a name, and so changes nothing."""
    return len(command.strip()) < 200 and _ASKING.fullmatch(command.strip()) is not None
