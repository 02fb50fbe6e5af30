"""The form of a data file. It is a script, because a page under file:// may load no other, with gzip in a string."""

import codecs
import zlib
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalog.fields.declaration import LIST_KINDS, Field
from catalog.fields.values import json_text
from generator.site.target import Target

_BITS, _FIRST_CHARACTER = 15, 0x4000
"""The characters from this one on need no escape in a string, and are no halves of pairs."""


def write_packed(target: Target, name: str, text: str, numbers: bytes = b"") -> None:
    """Write a line of JSON, followed by some bytes. Files are found by rank, so each says its edition.

    The script is in UTF-16. Its byte order mark overrules whatever encoding a server names.
    """
    # Short blocks give each field a code of its own, and the filter drops short matches, which are chance in numbers.
    packer = zlib.compressobj(level=8, wbits=16 + zlib.MAX_WBITS, memLevel=5, strategy=zlib.Z_FILTERED)
    packed = packer.compress(text.encode() + b"\n" + numbers) + packer.flush()
    script = f'Smooth.files.receive("{name}@{target.edition}","{_characters(packed)}",{len(packed)});\n'
    target.write(f"data/{name}.js", codecs.BOM_UTF16_LE + script.encode("utf-16-le"))


def _characters(packed: bytes) -> str:
    """Bytes as text, with 15 bits in each character, the highest first. That wastes a sixteenth; base 64, a quarter."""
    bits = np.unpackbits(np.frombuffer(packed, np.uint8), count=-(-8 * len(packed) // _BITS) * _BITS)
    numbers = np.packbits(np.pad(bits.reshape(-1, _BITS), ((0, 0), (1, 0)))).view(">u2")
    return str((numbers + _FIRST_CHARACTER).astype("<u2").tobytes(), "utf-16-le")


def json_list(field: Field, stored: Sequence[Any]) -> str:
    """Values of a column as one JSON list. Truth values stay 0 and 1."""
    if field.kind not in LIST_KINDS:
        return json_text(stored)
    return "[" + ",".join([text or "null" for text in stored]).replace("\n", " ") + "]"


def json_object(members: Iterable[tuple[str, str]]) -> str:
    """An object of values that are JSON text already."""
    return "{" + ",".join(f'"{name}":{text}' for name, text in members) + "}"


def planes(numbers: NDArray[np.int64]) -> bytes:
    """The lowest byte of each number, then the next of each, as far as needed. So they compress best."""
    size = max(1, (int(numbers.max()).bit_length() + 7) // 8)
    return b"".join((numbers >> 8 * k).astype(np.uint8).tobytes() for k in range(size))
