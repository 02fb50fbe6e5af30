"""Where lists come from: a folder, or a published site."""

import hashlib
import shutil
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import urlopen

from catalog.errors import CatalogError, InputError
from catalog.reading.text import decode
from generator.lists.manifest import MANIFEST, Manifest, Part, read_manifest

_TIMEOUT_SECONDS = 60
_LONGEST_MANIFEST = 10**6


class Source:
    """The lists at an address or in a folder, which may be that of the site, of its downloads, or of the manifest."""

    def __init__(self, place: str) -> None:
        self._is_remote = place.lower().startswith(("http://", "https://"))
        given = place.removesuffix(MANIFEST).removesuffix("downloads.html").removesuffix("index.html") or "."
        for self._folder in (f"{given.rstrip('/')}/", f"{given.rstrip('/')}/downloads/"):
            if (data := self._read_manifest()) is not None:
                self.manifest: Manifest = read_manifest(decode(data), self._folder + MANIFEST)
                self.digest = hashlib.sha256(repr(self.manifest).encode()).hexdigest()
                return
        raise InputError(f"there is no {MANIFEST} at {place}; name a published catalog, or a folder with its downloads")

    def _read_manifest(self) -> bytes | None:
        address = self._folder + MANIFEST
        if not self._is_remote:
            return Path(address).read_bytes() if Path(address).is_file() else None
        try:
            with urlopen(address, timeout=_TIMEOUT_SECONDS) as response:
                return bytes(response.read(_LONGEST_MANIFEST))
        except (OSError, ValueError, HTTPException) as error:
            if isinstance(error, HTTPError) and error.code in (403, 404):
                return None
            raise CatalogError(f"cannot fetch {address}: {getattr(error, 'reason', error)}") from error

    def file(self, part: Part, scratch: Path) -> Path:
        """A file that has the right checksum. One from a site is kept in a folder, and fetched only once."""
        path = scratch / part.name if self._is_remote else Path(self._folder) / part.name
        if self._is_remote and not self._is_right(part, path):
            try:
                with urlopen(self._folder + part.name, timeout=_TIMEOUT_SECONDS) as response, path.open("wb") as file:
                    shutil.copyfileobj(response, file)
            except (OSError, HTTPException) as error:
                reason = getattr(error, "reason", error)
                raise CatalogError(
                    f"cannot fetch {self._folder}{part.name}: {reason}; run the same command again"
                ) from error
        if not path.is_file():
            raise InputError(f"{path} is missing; download it too, or ask for less with --dim or --limit")
        if not self._is_right(part, path):
            raise InputError(
                f"{self._folder}{part.name} does not have the checksum that {MANIFEST} gives; fetch both again"
            )
        return path

    def _is_right(self, part: Part, path: Path) -> bool:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() == self.manifest.checksums[part]
