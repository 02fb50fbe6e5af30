"""Ctrl-C: kept out of steps that must not stop halfway, and never lost."""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Hold back Ctrl-C and a request to terminate until the block has ended."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []
    signals = (signal.SIGINT, signal.SIGTERM)
    handlers = [signal.signal(number, lambda number, _: caught.append(number)) for number in signals]
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT]) if hasattr(signal, "pthread_sigmask") else None
    try:
        yield
    finally:
        if mask is not None:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        for number, handler in zip(signals, handlers):
            signal.signal(number, handler)
        if caught:
            signal.raise_signal(caught[0])


@contextmanager
def interrupts_kept() -> Iterator[None]:
    """Make Ctrl-C, or a request to terminate, always end the block with KeyboardInterrupt.

    Python drops an exception raised in a finalizer or in a callback from C, as during compilation. Such an
    interrupt is sent again, and an error that follows from it counts as the interrupt.
    """
    dropped = threading.Event()
    usual_hook = sys.unraisablehook

    def send_again(unraisable: "sys.UnraisableHookArgs") -> None:
        if unraisable.exc_type is not KeyboardInterrupt:
            usual_hook(unraisable)
            return
        dropped.set()
        timer = threading.Timer(0.05, _thread.interrupt_main, [signal.SIGTERM])
        timer.daemon = True
        timer.start()

    sys.unraisablehook = send_again
    usual_handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        sys.unraisablehook = usual_hook
        signal.signal(signal.SIGTERM, usual_handler)
        if dropped.is_set():
            raise KeyboardInterrupt
