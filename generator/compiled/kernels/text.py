"""Writing ASCII text, such as JSON. Past the end of the buffer only the position moves on, and the caller sees that."""

from catalog.kernel import Row, Table, kernel
from generator.compiled.kernels.shape import Job

TAB, NEWLINE, COMMA, QUOTE, SLASH, SPACE, OPEN, CLOSE, _MINUS, _ZERO = b'\t\n,"/ []-0'


@kernel
def put(s: Job, text: Row, character: int) -> None:
    """Write one character."""
    if s.output_position < len(text):
        text[s.output_position] = character
    s.output_position += 1


@kernel
def put_number(s: Job, text: Row, number: int, then: int) -> None:
    """Write an integer, and a character after it."""
    if number < 0:
        put(s, text, _MINUS)
        number = -number
    power = 1
    while power * 10 <= number:
        power *= 10
    while power > 1:
        put(s, text, _ZERO + number // power)
        number %= power
        power //= 10
    put(s, text, _ZERO + number)
    put(s, text, then)


@kernel
def end_list(s: Job, text: Row, then: int) -> None:
    """Close a list whose items are each followed by a comma, and write a character after it."""
    if s.output_position <= len(text) and text[s.output_position - 1] == COMMA:
        s.output_position -= 1
    put(s, text, CLOSE)
    put(s, text, then)


@kernel
def put_list(s: Job, text: Row, row: Row, first: int, end: int, then: int) -> None:
    """Write a range of a row as a list, and a character after it."""
    put(s, text, OPEN)
    for k in range(first, end):
        put_number(s, text, row[k], COMMA)
    end_list(s, text, then)


@kernel
def put_table(s: Job, text: Row, table: Table, n_rows: int, first: int, end: int) -> None:
    """Write a range of columns as a list of lists, and a tab."""
    put(s, text, OPEN)
    for i in range(n_rows):
        put_list(s, text, table[i], first, end, COMMA)
    end_list(s, text, TAB)
