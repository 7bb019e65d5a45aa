"""What runs on a Dask worker. Only bytes go in and out, so the scheduler needs no coins-asp."""

import hashlib
import pickle
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import metadata, resources
from importlib.resources.abc import Traversable
from pathlib import Path

from ..containers.sources import Sources
from ..errors import CoinsError
from ..profiles import Profile
from ..rdf.origins import Origin, as_copies
from ..reports.rendered import Rendered
from ..runtime.clock import Clock
from ..runtime.process import Child
from ..tools import solve
from .lingering import Lingering
from .parcels import Libraries, Parcel, unpack

_PACKAGES = ("coins_asp", "coins_rules", "coins_translator")
_SOURCE_SUFFIXES = (".py", ".lp", ".lark", ".rq", ".ru", ".toml")
_processes = Lingering()


@dataclass(frozen=True)
class Order:
    """What holds for all inputs of a batch. It travels to each worker once."""

    profile: Profile
    form: str
    libraries: Libraries
    timeout: float | None
    max_memory: int | None
    uses_cache: bool
    more_forms: Sequence[str] = ()


@dataclass(frozen=True)
class Item:
    name: str
    sources: Sources
    model: Sequence[Parcel]
    profile: Profile | None
    """If it is not that of the order."""


def identity() -> str:
    """The version, and a digest of the code and rules: two checkouts can share a version.

    Other releases call this by name, so it keeps its name and gives text.
    """
    loaded, installed = _first_fingerprint(), _fingerprint()
    return loaded if loaded == installed else f"{loaded} until it is restarted"


@cache
def _first_fingerprint() -> str:
    return _fingerprint()


def _fingerprint() -> str:
    digest = hashlib.sha256()
    for package in _PACKAGES:
        for file in _source_files(resources.files(package)):
            digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return f"{metadata.version('coins-asp')} (build {digest.hexdigest()[:8]})"


def _source_files(folder: Traversable) -> Iterator[Traversable]:
    for each in sorted(folder.iterdir(), key=lambda each: each.name):
        if each.is_dir():
            yield from _source_files(each)
        elif each.name.endswith(_SOURCE_SUFFIXES) and not each.name.startswith("."):
            yield each


def run(pickled_order: bytes, pickled_item: bytes) -> bytes:
    """A report or a `CoinsError`; None if the task was called off, or the worker is leaving."""
    from distributed import get_worker  # The child process imports this module too.

    order: Order = pickle.loads(pickled_order)
    item: Item = pickle.loads(pickled_item)
    worker = get_worker()
    key = worker.get_current_task()

    def is_called_off() -> bool:
        # Dask cannot stop a thread: it only marks the task.
        task = worker.state.tasks.get(key)
        is_leaving = worker.status.name in ("closing", "closed", "failed")
        return is_leaving or task is None or task.state == "cancelled"

    child = Child(
        order.timeout, order.max_memory, cancelled=is_called_off, uses_cache=order.uses_cache
    )
    outcome: Rendered | CoinsError | None
    try:
        with (
            _processes.in_use(),
            tempfile.TemporaryDirectory(
                prefix="coins-asp-", dir=worker.local_directory, ignore_cleanup_errors=True
            ) as folder,
        ):
            sources, origins = unpack(item.sources, item.model, order.libraries, Path(folder))
            profile = item.profile or order.profile
            outcome = child.run(
                _validate, origins, item.name, sources, profile, order.form, *order.more_forms
            )
    except CoinsError as error:
        outcome = None if is_called_off() else error
    except OSError as error:
        outcome = CoinsError(f"worker {worker.address} cannot store it: {error.strerror}.")
    return pickle.dumps(outcome)


def _validate(
    clock: Clock,
    origins: dict[Path, Origin],
    name: str,
    sources: Sources,
    profile: Profile,
    *forms: str,
) -> Rendered:
    with as_copies(origins):
        return solve.validate(clock, name, sources, profile, *forms)
