"""Hooks for mkdocs that save it work. Without them it builds the same pages, but for their indentation.

Most of an entry's page, and of a list, is a section of finished HTML that the search leaves out. mkdocs would parse it
twice, and hold it in memory until all pages are done. So it is taken out, and put back when the page is written. This
also spares the search's index an empty item for each heading in it.
"""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mkdocs.structure.pages import Page

_OPENING = "\n<section data-search-exclude>"
_FINISHED = re.compile(rf"(?s){_OPENING}.*?\n(?=</section>)")


def on_page_markdown(markdown: str, **_: object) -> str:
    """A page's source, with its finished sections empty."""
    return _FINISHED.sub(f"{_OPENING}\n", markdown)


def on_post_page(output: str, page: "Page", **_: object) -> str:
    """The whole page. The theme's indentation, which is a quarter of it, is left out."""
    sections = iter(_FINISHED.findall(page.file.content_string))
    return re.sub(r"\n\s+<", "\n<", _FINISHED.sub(lambda _: next(sections), output))
