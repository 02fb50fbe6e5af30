"""Turning errors into one message and an exit status."""

import io
import os
import sys

import click

from catalog.errors import CatalogError, InputError

FAILED, BAD_INPUT = 1, 2


def run(command: click.Command, name: str) -> int:
    """Run a command on the process's arguments, and return its exit status."""
    sys.set_int_max_str_digits(0)  # The readers enforce their own limit.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            with command.make_context(name, sys.argv[1:]) as context:
                command.invoke(context)
        finally:
            sys.stdout.flush()
    except click.exceptions.Exit as request:
        return request.exit_code
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except CatalogError as error:
        return _complain(str(error), BAD_INPUT if isinstance(error, InputError) else FAILED)
    except MemoryError:
        return _complain("out of memory; try a smaller limit or fewer --jobs", FAILED)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Else Python tries to flush it again.
        if isinstance(error, BrokenPipeError):
            return 0
        return _complain(f"{error.filename or 'cannot write'}: {error.strerror or error}", FAILED)
    return 0


def _complain(message: str, status: int) -> int:
    print(f"Error: {message}", file=sys.stderr)
    return status
