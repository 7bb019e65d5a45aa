"""The child process: reads jobs from standard input, and reports on standard output."""

import gc
import importlib
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from functools import partial
from typing import Any

from ..errors import CoinsError
from . import ahead, cache, memory
from .clock import Clock
from .failures import allow_deep_calls, explained


def main() -> None:
    # A job makes millions of objects and no cycles worth collecting.
    gc.disable()
    memory.put_off_huge_pages()
    allow_deep_calls()
    if sys.argv[1:]:
        _end_with(int(sys.argv[1]))
    channel = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    ahead.widen(channel.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    def send(kind: str, content: object) -> None:
        pickle.dump((kind, content), channel, pickle.HIGHEST_PROTOCOL)
        channel.flush()

    def serve(
        job: Callable[..., object],
        args: Any,
        kwargs: Any,
        uses_cache: bool,
        in_pieces: bool,
        max_memory: float,
    ) -> None:
        clock = Clock(partial(send, "step"))
        clock.max_memory = max_memory
        clock.hand_over = partial(send, "bytes") if in_pieces else None
        try:
            with cache.used(uses_cache), ahead.allowed():
                send("result", job(clock, *args, **kwargs))
        except Exception as error:
            if not isinstance(error, CoinsError):
                traceback.print_exc()
            send("error", explained(error))

    tasks: queue.SimpleQueue[Any] = queue.SimpleQueue()
    importlib.import_module("coins_asp.validation.jobs")
    threading.Thread(target=_receive, args=(tasks,), daemon=True).start()
    gc.freeze()
    while True:
        serve(*tasks.get())
        gc.collect()


def _end_with(lifeline: int) -> None:
    """Have Linux end this process and its copies when the pipe closes.

    A thread could not: none runs during a regex match.
    """
    import fcntl

    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _receive(tasks: queue.SimpleQueue[Any]) -> None:
    """Standard input closes when the parent ends, however it does."""
    try:
        while True:
            tasks.put(pickle.load(sys.stdin.buffer))
    except Exception as error:
        if not isinstance(error, EOFError):
            traceback.print_exc()
    finally:
        os._exit(1)


if __name__ == "__main__":
    main()
