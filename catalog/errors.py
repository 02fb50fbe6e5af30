"""The errors whose messages are meant for users."""


class CatalogError(Exception):
    """A request that could not be carried out; the message names the cause."""


class InputError(CatalogError):
    """A request that is wrong in itself: a bad file, label, filter or limit."""


def excerpt(text: object, length: int = 40) -> str:
    """A user's text, cut short and quoted so that it is safe in a one-line message.

    >>> print(excerpt("1.5"), excerpt("abcdefgh", 4))
    '1.5' 'abcd…'
    """
    shown = str(text)
    return repr(shown if len(shown) <= length else shown[:length] + "…")
