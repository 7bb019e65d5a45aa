"""Running jobs in the process of the tests, since starting a child takes longer than most do.

All that makes a job fit for a child still holds: it and its result are pickled. A job with a limit
gets a real child, as every job does in a test that is marked `processes`.
"""

import pickle
from contextlib import contextmanager
from unittest.mock import patch

from coins_asp.runtime import cache, workers
from coins_asp.runtime.clock import Clock
from coins_asp.runtime.failures import explained
from coins_asp.runtime.process import Child

_in_a_child = Child.run


@contextmanager
def without_children():
    """It seems as if a child were kept ready, so that none is started."""
    with patch.object(Child, "run", _run), patch.multiple(workers, _idle=[None], _keepers=1):
        yield


def _run(child, job, *args, **kwargs):
    if child.timeout or child.max_memory:
        with patch.multiple(workers, _idle=[], _keepers=0):
            return _in_a_child(child, job, *args, **kwargs)
    clock = Clock(child.announce)
    clock.hand_over = None if child.received is None else child.received.append
    job, args, kwargs = _passed((job, args, kwargs))
    try:
        with cache.used(child.uses_cache):
            return _passed(job(clock, *args, **kwargs))
    except Exception as error:
        # Once Dask is imported, an error is pickled with its causes. A copy has none.
        plain = explained(error)
        raise _passed(type(plain)(*plain.args)) from error


def _passed(value):
    return pickle.loads(pickle.dumps(value))
