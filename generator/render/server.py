"""A small web server for looking at a site."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from catalog.errors import CatalogError


class _Server(ThreadingHTTPServer):
    def handle_error(self, request: Any, client_address: Any) -> None:
        """A browser that leaves in the middle of a download is no news."""


class _Handler(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: Any) -> None:
        """Requests are not logged."""


def open_server(site: Path, host: str, port: int) -> ThreadingHTTPServer:
    """A server that listens already, and serves the files of a folder once it is run."""
    try:
        return _Server((host, port), partial(_Handler, directory=str(site)))
    except (OSError, TypeError, UnicodeError) as error:
        reason = getattr(error, "strerror", error)
        raise CatalogError(f"cannot listen on {host}:{port}: {reason}; try another --port or --host") from error
