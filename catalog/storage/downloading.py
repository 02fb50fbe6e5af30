"""Downloading one file, with a limit and further tries. This loads requests, so import it late."""

import time
from collections.abc import Callable
from http.client import responses
from typing import BinaryIO

import requests
import urllib3

from catalog.errors import CatalogError, InputError

PAUSES = (0.25, 1.0, 3.0)
"""The seconds before each further try."""
_LONGEST_PAUSE = 15
_TIMEOUT_SECONDS = 30
_PIECE_BYTES = 2**16


class AbsentError(InputError):
    """The host says that it has no such file for us. `cause` is how it says so."""

    def __init__(self, address: str, cause: str) -> None:
        super().__init__(f"cannot fetch {address}: {cause}")
        self.cause = cause


class TooLargeError(InputError):
    """The host sends more than the limit."""


class _PassingError(Exception):
    """What another try may mend."""

    def __init__(self, cause: str, pause: float = 0) -> None:
        super().__init__(cause)
        self.pause = pause


def download(
    address: str,
    file: BinaryIO,
    most_bytes: int,
    *,
    size: int | None = None,
    on_progress: Callable[[int], None] = lambda _: None,
    is_patient: bool = True,
) -> None:
    """Write what an address holds to a file. An answer that ends short of a known `size` counts as dropped."""
    for pause in (*(PAUSES if is_patient else ()), None):
        file.seek(0)
        file.truncate()
        try:
            _try(address, file, most_bytes, size, on_progress, _TIMEOUT_SECONDS if is_patient else 3)
            return
        except _PassingError as error:
            if pause is None or error.pause > _LONGEST_PAUSE:
                raise CatalogError(f"cannot fetch {address}: {error}; try again later") from error
            time.sleep(max(pause, error.pause))


def _try(
    address: str, file: BinaryIO, most_bytes: int, size: int | None, on_progress: Callable[[int], None], timeout: int
) -> None:
    headers = {"Accept-Encoding": "identity", "Cache-Control": "no-cache"}
    try:
        with requests.get(address, headers=headers, stream=True, timeout=timeout) as response:
            _check_status(address, response)
            # A host may pack a file unasked. One that is packed already, it merely marks as such.
            for piece in response.raw.stream(_PIECE_BYTES, decode_content=not address.endswith(".gz")):
                if not file.tell() and piece.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
                    raise AbsentError(address, "the host answers with a page of HTML")
                if file.tell() + len(piece) > most_bytes:
                    raise TooLargeError(f"{address} is larger than its limit of {most_bytes:,} bytes")
                file.write(piece)
                on_progress(file.tell())
            if size and file.tell() < size and "Content-Length" not in response.headers:
                raise _PassingError("the connection was dropped")
    except (urllib3.exceptions.ProtocolError, urllib3.exceptions.ReadTimeoutError) as error:
        raise _PassingError("the connection was dropped") from error
    except ValueError as error:
        raise InputError(f"{address} is not an address: {error}") from error
    except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
        raise _PassingError(_first_cause(error)) from error


def _check_status(address: str, response: requests.Response) -> None:
    status = response.status_code
    answer = f"the host answers {status} {responses.get(status, '')}".strip()
    if status in (408, 429) or status >= 500:
        pause = response.headers.get("Retry-After", "")
        raise _PassingError(answer, int(pause[:9]) if pause.isdecimal() else 0)
    if status != 200:
        raise AbsentError(address, answer)


def _first_cause(error: BaseException) -> str:
    """requests wraps the system's short message in several long ones."""
    while earlier := error.__cause__ or error.__context__:
        error = earlier
    return getattr(error, "strerror", None) or str(error)
