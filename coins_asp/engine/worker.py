"""The child process: reads one job from standard input, and reports on standard output."""

import gc
import importlib
import os
import pickle
import sys
import threading
import traceback

from ..errors import CoinsError, LimitError
from .clock import Clock


def main() -> None:
    # A job makes millions of objects and no cycles worth collecting.
    gc.disable()
    channel = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    def send(kind: str, content: object) -> None:
        pickle.dump((kind, content), channel, pickle.HIGHEST_PROTOCOL)
        channel.flush()

    importlib.import_module(".jobs", __package__)
    job, args, kwargs = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        send("result", job(Clock(lambda step: send("step", step)), *args, **kwargs))
    except CoinsError as error:
        send("error", error)
    except MemoryError:
        send("error", LimitError("the machine ran out of memory."))
    except Exception as error:
        traceback.print_exc()
        send("error", CoinsError(f"internal error, please report it: {error!r}"))
    os._exit(0)


def _end_with_parent() -> None:
    """Standard input closes when the parent ends, however it does."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    main()
