"""The profiles and libraries on offer. An upload is tried in a solver process before it is kept."""

import hashlib
import re
import shutil
import tempfile
import threading
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePath
from typing import NamedTuple

from coins_translator.errors import did_you_mean

from ..containers.inputs import RDF_SUFFIXES
from ..errors import CoinsError
from ..profiles.built_in import TABLE_PROFILE, is_built_in, load_manifest, profile_names
from ..profiles.manifest import Manifest
from ..rulesets.loading import RULE_SUFFIXES
from ..runtime.process import Child
from . import tasks
from .records import StoredLibrary, StoredProfile
from .refusals import RefusalError
from .settings import MOST_SECONDS_TO_TRANSLATE
from .store import Store

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}")
_RULE_SUFFIXES = (*RULE_SUFFIXES, *tasks.GRAPH_SUFFIXES)
_SUFFIXES = (*_RULE_SUFFIXES, ".xml", ".profile")


class Accepted(NamedTuple):
    is_new: bool
    warnings: Sequence[str]


class Profiles:
    """An uploaded profile keeps its name if a later release has a built-in one of that name."""

    def __init__(self, store: Store, child: Child) -> None:
        self._store, self._lock = store, threading.Lock()
        self._child = replace(child, timeout=min(child.timeout or 0, MOST_SECONDS_TO_TRANSLATE))
        self._built_in = [x for x in map(load_manifest, profile_names()) if x.rules]

    def listed(self) -> list[Manifest | StoredProfile]:
        stored = {profile.name: profile for profile in self._store.profiles()}
        return [*(x for x in self._built_in if x.name not in stored), *stored.values()]

    def find(self, name: str) -> tuple[StoredProfile, bytes] | None:
        """None for a built-in profile. No other name gets through: it could be that of a file."""
        if (stored := self._store.profile(name)) is None:
            _check_known(name, [profile.name for profile in self.listed()])
        return stored

    def check_name(self, name: str, base: str | None = None) -> None:
        check_name(name)
        if (is_built_in(name.lower()) or name == TABLE_PROFILE) and not self._store.profile(name):
            raise RefusalError(409, f"{name} is built in, and cannot be replaced or removed.")
        if base is not None:
            _check_known(base, [profile.name for profile in self._built_in])

    def put(self, name: str, sent_as: str, content: bytes, base: str | None) -> Accepted:
        file, kinds = _file_name(name, sent_as, _SUFFIXES, ""), ", ".join(_RULE_SUFFIXES)
        advice = f"\nIf it holds rules or shapes, its name must end in one of {kinds}."
        advice *= not file.lower().endswith(_SUFFIXES)
        if base and not file.lower().endswith(_RULE_SUFFIXES):
            raise RefusalError(400, f"only rules or shapes ({kinds}) can be added to a base.")
        with self._lock:
            with _on_trial(self._store, file, content, advice) as folder:
                title, version, warnings = self._child.run(tasks.try_profile, folder, file, base)
            is_new = self._store.profile(name) is None
            self._store.put_profile(StoredProfile(name, file, base, title, version), content)
        return Accepted(is_new, warnings)

    def remove(self, name: str) -> None:
        self.check_name(name)
        if not self._store.remove_profile(name):
            raise RefusalError(404, f"there is no profile {name}.")


class Libraries:
    """The engine wants them as files. A job keeps those that it began with."""

    def __init__(self, store: Store, child: Child) -> None:
        self._store, self._child = store, child
        self._trial_lock, self._lock = threading.Lock(), threading.Lock()
        self._users: Counter[Path] = Counter()

    def put(self, name: str, sent_as: str, content: bytes) -> Accepted:
        file = _file_name(name, sent_as, tuple(RDF_SUFFIXES), ".rdf")
        with self._trial_lock:
            with _on_trial(self._store, file, content) as folder:
                ontologies, warnings = self._child.run(tasks.try_library, folder, file)
            others = {library.name: library for library in self._store.libraries()}
            is_new = others.pop(name, None) is None
            for other in others.values():
                if both := set(ontologies) & set(other.ontologies):
                    message = f"the library {other.name} declares <{min(both)}> already."
                    raise RefusalError(409, f"{message} Replace or remove that one.")
            library = StoredLibrary(name, file, ontologies, hashlib.sha256(content).hexdigest())
            with self._lock:
                self._store.put_library(library, content)
                self._remove_stale()
        return Accepted(is_new, warnings)

    def remove(self, name: str) -> None:
        with self._lock:
            if not self._store.remove_library(name):
                raise RefusalError(404, f"there is no library {name}.")
            self._remove_stale()

    @contextmanager
    def as_folders(self) -> Iterator[list[Path]]:
        with self._lock:
            current = self._current()
            for folder, library in current.items():
                if folder not in self._users:
                    folder.mkdir(exist_ok=True)
                    (folder / library.file).write_bytes(self._store.library_content(library.name))
                    self._users[folder] = 0
            self._users.update(current.keys())
        try:
            yield list(current)
        finally:
            with self._lock:
                self._users.subtract(current.keys())
                self._remove_stale()

    def _current(self) -> dict[Path, StoredLibrary]:
        return {self._store.scratch / f"{x.sha256}-{x.file}": x for x in self._store.libraries()}

    def _remove_stale(self) -> None:
        for folder in self._users.keys() - self._current().keys():
            if not self._users[folder]:
                del self._users[folder]
                shutil.rmtree(folder, ignore_errors=True)


def check_name(name: str) -> None:
    if not _NAME.fullmatch(name):
        raise RefusalError(
            400,
            "a name has at most 64 letters, digits, dots, hyphens and underscores, "
            "and begins with a letter or digit.",
        )


def _check_known(name: str, known: Sequence[str]) -> None:
    if name not in known:
        hint = did_you_mean(name, known)
        raise RefusalError(400, f"unknown profile {name}.{hint} There are {', '.join(known)}.")


def _file_name(name: str, sent_as: str, suffixes: tuple[str, ...], default: str) -> str:
    """The name, with a suffix that says what kind of file it is."""
    own, sent = (PurePath(each).suffix.lower() for each in (name, sent_as))
    suffix = next((each for each in (sent, own) if each in suffixes), default)
    return name if suffix == own else name + suffix


@contextmanager
def _on_trial(store: Store, file: str, content: bytes, advice: str = "") -> Iterator[Path]:
    with tempfile.TemporaryDirectory(dir=store.scratch, ignore_cleanup_errors=True) as folder:
        Path(folder, file).write_bytes(content)
        try:
            yield Path(folder)
        except CoinsError as error:
            raise RefusalError(422, f"{error}{advice}") from None
