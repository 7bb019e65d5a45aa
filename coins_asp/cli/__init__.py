"""The `coins-asp` command. This imports little, so that Ctrl-C is in hand from the start."""

import gc
import math
import os
import signal
import sys
import time
from contextlib import suppress
from typing import NoReturn

INTERRUPTED = 130
_SECONDS_TO_CLEAN_UP = 2
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
"""Importing and loading a profile make nearly that many, and no garbage."""


def main() -> NoReturn:
    try:
        _stop_on_signals()
        _open_closed_streams()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        from ..runtime import failures, workers

        # Thousands of rules pass through this process, and hold no cycles to look for.
        gc.set_threshold(100_000)
        failures.allow_deep_calls()
        with workers.kept_ready():
            from .group import run

            status = run()
    except KeyboardInterrupt:
        with suppress(OSError):
            print("coins-asp: interrupted.", file=sys.stderr)
        status = INTERRUPTED
    _exit(status)


def _stop_on_signals() -> None:
    """Each is as Ctrl-C. One that follows at once does not break off the cleaning up."""
    last = -math.inf

    def interrupt(*_: object) -> None:
        nonlocal last
        if time.monotonic() - last > _SECONDS_TO_CLEAN_UP:
            last = time.monotonic()
            raise KeyboardInterrupt

    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, interrupt)


def _open_closed_streams() -> None:
    """After `>&-`, Python has no stream. Results then fail to be written; diagnostics vanish."""
    streams = (
        ("stdin", os.O_RDONLY, "r"),
        ("stdout", os.O_RDONLY, "w"),
        ("stderr", os.O_WRONLY, "w"),
    )
    for name, flags, mode in streams:
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, flags), mode))


def _exit(status: int) -> NoReturn:
    """Output that could not be written is not tried again on the way out."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    gc.freeze()  # A last search for cycles would take as long as a small report does.
    sys.exit(status)
