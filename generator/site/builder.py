"""The one place that calls the site builder."""

import logging
import shutil
from pathlib import Path
from typing import Any

import site_templates
from catalog.errors import CatalogError
from generator.site import builder_hooks
from generator.site.settings import SiteSettings

TEMPLATES = Path(site_templates.__file__).parent
_PASSED_OVER = ("polytopes/*", "fans/*", "downloads/*", "data/*", "plots/*", "growth.svg")
"""The builder needs only the pages among these files, so the others may be written while it runs."""
_PLAIN_404 = (
    '<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">'
    "<title>Not found</title></head><h1>Not found</h1><p>The catalog has no page at this address.</p></html>\n"
)
_LEADING_ON = r"""<script>{
const [, folder, label] = /\/(polytopes|fans)\/([SR][\d.]+)\.html$/i.exec(location.pathname) ?? [];
if (label) location.replace(`../${folder === "fans" ? "fan" : "entry"}.html?label=${label}${location.hash}`);
}</script>"""
"""Where a static page would be, the page that the browser makes takes over."""


def build(source: Path, site: Path, settings: SiteSettings) -> None:
    """Add the assets to the source, and build it with the settings that the root mkdocs.yml also inherits."""
    for asset in (path for path in (TEMPLATES / "assets").rglob("*") if path.is_file()):
        copy = source / asset.relative_to(TEMPLATES)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(asset, copy)  # Not its mode: the package may be read-only.
    own = {
        "docs_dir": str(source.resolve()),
        "site_dir": str(site.resolve()),
        "site_url": settings.url,
        "exclude_docs": "\n".join([*(f"/{pattern}" for pattern in _PASSED_OVER), "!*.md"]),
        "hooks": [builder_hooks.__file__],
    }
    _run_mkdocs(own, settings.source_url)
    # The theme's page can stand at any depth, so its links need the site's address.
    themed = (site / "404.html").read_text(encoding="utf-8") if settings.url else _PLAIN_404
    (site / "404.html").write_text(
        themed.replace("</head>", f"{_LEADING_ON}</head>", 1), encoding="utf-8", newline="\n"
    )


def add_files(source: Path, site: Path) -> None:
    """Add the pictures, downloads and data, which the builder passes over."""
    for path in (path for pattern in _PASSED_OVER for path in source.glob(pattern) if path.suffix != ".md"):
        link = site / path.relative_to(source)
        link.parent.mkdir(exist_ok=True)
        _link(path, link)


def _run_mkdocs(own: dict[str, Any], source_url: str | None) -> None:
    from mkdocs.commands.build import build as build_site
    from mkdocs.config import load_config
    from mkdocs.exceptions import MkDocsException

    logger, handler = logging.getLogger("mkdocs"), logging.NullHandler()
    logger.addHandler(handler)
    try:
        config = load_config(str(TEMPLATES / "mkdocs.yml"), **own)
        if source_url:  # The theme's own link to a repository would ask its host for statistics.
            config.nav = [*(config.nav or ()), {"Code": source_url}]
            config.copyright = f'{config.copyright} <a href="{source_url}">Report an error.</a>'
        config.plugins.on_startup(command="build", dirty=False)
        build_site(config)
        config.plugins.on_shutdown()
    except MkDocsException as error:
        raise CatalogError(f"mkdocs could not build the site: {error.format_message()}") from error
    finally:
        logger.removeHandler(handler)


def _link(source: Path, target: Path) -> None:
    """The bulk of a site is stored once where the file system can, and mkdocs need not look at it."""
    try:
        target.hardlink_to(source)
    except OSError:
        shutil.copyfile(source, target)
