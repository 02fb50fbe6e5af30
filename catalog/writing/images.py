"""Saving charts, by matplotlib. The same chart gives the same bytes."""

import io
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

from catalog.writing.png import DPI

_SETTINGS: dict[Any, Any] = {
    **{name: value for name, value in mpl.rcParamsDefault.items() if not name.startswith("backend")},
    "svg.hashsalt": "smooth-polytopes",
    "svg.fonttype": "none",
}
_DRAWING = threading.RLock()


@contextmanager
def own_settings() -> Iterator[None]:
    """Draw with matplotlib's default settings, and not the user's. They are global, so one thread draws at a time."""
    with _DRAWING, mpl.rc_context(_SETTINGS):
        yield


def save(figure: Figure, image_format: str) -> bytes:
    """The bytes of a chart's file. SVG has a transparent background, and PNG a white one.

    Under `own_settings` the file has no date and no random ids.
    """
    buffer = io.BytesIO()
    if image_format == "svg":
        blank = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(buffer, format="svg", transparent=True, metadata=blank)
        return re.sub(rb"\s+", b" ", re.sub(rb"(\.[0-9]{2})[0-9]+(?=[ \"])", rb"\1", buffer.getvalue()))
    figure.savefig(buffer, format=image_format, dpi=DPI, metadata={"CreationDate": None})
    return buffer.getvalue()
