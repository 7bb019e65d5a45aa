"""A batch on a Dask cluster."""

import asyncio
import logging
import operator
import os
import pickle
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, wait
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from distributed import Client, Future, KilledWorker, Security
from distributed.comm.core import connect

from ..errors import CoinsError
from ..reports.rendered import Rendered
from ..runtime.workers import DEBUG_VARIABLE
from .parcels import TooLargeError, pack_libraries, pack_model
from .remote import Item, Order
from .work import Announce, Cancelled, Local, Work
from .workers import CONNECTION_LOST, POLL_SECONDS, Worker, Workers

SECONDS_TO_CONNECT = 5
ATTEMPTS = 2
"""An input that brings its worker down must not bring down all of them."""
_LOGGERS = ("distributed", "distributed.client", "distributed.gc", "tornado.application", "asyncio")


@contextmanager
def on_cluster(
    address: str, work: Work, any_input: Path, jobs: int | None, warn: Callable[[str], None]
) -> Iterator["Cluster"]:
    with _connected(address) as client:
        libraries = pack_libraries(work.sources(any_input), warn)
        resources = work.child.timeout, work.child.max_memory, work.child.uses_cache
        order = pickle.dumps(Order(work.profile, work.form, libraries, *resources, work.more_forms))
        workers = Workers(client, warn)
        try:
            # As the result of a task, it is made again if every worker that has it dies.
            sent = workers.submit(None, bytes, order)
            del libraries, order
            try:
                workers.start()
            except CoinsError as error:
                raise CoinsError(f"{address}: {error}") from None
            yield Cluster(work, workers, sent, jobs, warn)
        finally:
            workers.close()


@contextmanager
def _connected(address: str) -> Iterator[Client]:
    if not os.environ.get(DEBUG_VARIABLE):
        warnings.filterwarnings("ignore", module="distributed|dask|zipfile")
        for name in _LOGGERS:
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    if not address.rpartition(":")[2].rstrip("/").isdigit() or ":" not in address:
        raise CoinsError(f"--scheduler takes an address such as tcp://host:8786, not {address!r}.")
    try:
        asyncio.run(asyncio.wait_for(_greet(address), SECONDS_TO_CONNECT))
        client = Client(
            address, timeout=SECONDS_TO_CONNECT, set_as_default=False, direct_to_workers=False
        )
    except OSError:
        problem = f"no Dask scheduler answered within {SECONDS_TO_CONNECT} s"
        raise CoinsError(f"{address}: {problem}.") from None
    except Exception as error:
        raise CoinsError(f"{address}: cannot connect to the scheduler: {error}") from None
    try:
        yield client
    finally:
        with suppress(Exception):
            client.close(timeout=SECONDS_TO_CONNECT)


async def _greet(address: str) -> None:
    """A `Client` would wait for ever on a port that is open but says nothing."""
    connection = await connect(address, **Security().get_connection_args("client"))
    await connection.close()


class Cluster:
    def __init__(
        self,
        work: Work,
        workers: Workers,
        order: Future[Any],
        jobs: int | None,
        warn: Callable[[str], None],
    ) -> None:
        self._work, self._workers, self._order = work, workers, order
        self._jobs, self._warn = jobs, warn
        self._here = threading.Lock()

    @property
    def width(self) -> int:
        threads = max(1, self._workers.threads)
        return min(threads, self._jobs or threads)

    def run(self, path: Path, announce: Announce, cancelled: Cancelled) -> Rendered:
        self._workers.check(cancelled)
        announce("packing")
        try:
            sources, profile = self._work.sources(path), self._work.profile_for(path)
            own = None if profile is self._work.profile else profile
            item = pickle.dumps(Item(str(path), sources, pack_model(sources), own))
        except (CoinsError, OSError) as error:
            # What cannot be read gets the very report that it gets without a cluster.
            if isinstance(error, TooLargeError):
                self._warn(f"{path}: {error} It is validated on this machine.")
            with self._here:
                return Local(self._work, 1).run(path, announce, cancelled)

        for attempt in range(1, ATTEMPTS + 1):
            announce("waiting for a worker")
            with self._workers.seat(cancelled) as worker:
                announce(f"on {worker.address}")
                if report := self._attempt(worker, item, cancelled):
                    return report
                worker.is_fit = False
            if attempt < ATTEMPTS:
                self._warn(f"{path}: worker {worker.address} was lost. It is tried once more.")
        raise CoinsError(f"{ATTEMPTS} workers were lost while they were validating it.")

    def _attempt(self, worker: Worker, item: bytes, cancelled: Cancelled) -> Rendered | None:
        """None if the worker was lost."""
        workers = self._workers
        try:
            with ExitStack() as cleanup:
                task = workers.submit(worker.address, operator.call, worker.run, self._order, item)
                cleanup.callback(task.release)
                answer = workers.fetch(task)
                cleanup.callback(answer.cancel)
                while not wait([answer], POLL_SECONDS).done:
                    workers.check(cancelled)
                    if worker.is_gone:
                        return None
                outcome: Rendered | CoinsError | None = pickle.loads(answer.result())
        except KilledWorker:
            return None
        except CoinsError:
            raise
        except Exception as error:
            if isinstance(error, CancelledError) or not workers.is_connected:
                raise CoinsError(CONNECTION_LOST) from None
            raise CoinsError(f"worker {worker.address} failed: {error!r}") from None
        if isinstance(outcome, CoinsError):
            raise outcome
        return outcome
