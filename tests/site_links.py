"""Checks that a site is whole: `python -m tests.site_links SITE`."""

import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class _Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.addresses, self.anchors = [], set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        values = dict(attrs)
        self.anchors.add(values.get("id"))
        self.addresses += [(tag, values[name]) for name in ("href", "src") if name in values]


def faults(site):
    """Links that lead nowhere or are not relative, and anything that is loaded from outside."""
    pages = {path.resolve(): _Page(path) for path in site.rglob("*.html")}
    found = [] if (site / "index.html").resolve() in pages else ["there is no index.html"]
    for path, page in pages.items():
        for tag, address in page.addresses:
            url = urlsplit(address)
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            if url.scheme:
                is_good = tag == "a" and url.scheme in ("https", "data")
            else:
                has_anchor = not url.fragment or (target in pages and url.fragment in pages[target].anchors)
                is_good = target.is_file() and target.is_relative_to(site.resolve()) and has_anchor
            if not is_good:
                found.append(f"{path.name}: {address}")
    return found


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or 0)
