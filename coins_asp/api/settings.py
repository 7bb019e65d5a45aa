"""The keywords that the Python functions share."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypedDict, TypeVar, Unpack

from rdflib import Graph

from ..containers.inputs import check_libraries
from ..containers.sources import Parsed, Sources
from ..profiles import DEFAULT_PROFILE, load_profile
from ..rdf.rdflib_terms import TermBridge
from ..reports.language import ENGLISH, LANGUAGES
from ..runtime.cache import used
from ..runtime.process import Child, parse_size

T = TypeVar("T")
PathLike = str | os.PathLike[str]


class Options(TypedDict, total=False):
    """The options of the commands. Those that repeat there take one value or several."""

    schema: PathLike | Graph | Iterable[PathLike | Graph] | None
    library: PathLike | Iterable[PathLike] | None
    entail: PathLike | None
    with_rule: str | Iterable[str] | None
    without_rule: str | Iterable[str] | None
    rules: PathLike | Iterable[PathLike] | None
    shapes: PathLike | Graph | Iterable[PathLike | Graph] | None
    constraints: PathLike | Graph | Iterable[PathLike | Graph] | None
    strict_sparql: bool
    lang: str
    timeout: float | None
    max_memory: int | str | None
    no_cache: bool


class Settings:
    """The options of one call, checked."""

    def __init__(self, **options: Unpack[Options]) -> None:
        if unknown := options.keys() - Options.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        timeout, memory = options.get("timeout"), options.get("max_memory")
        memory = parse_size(memory) if isinstance(memory, str) else memory
        if any(limit is not None and limit <= 0 for limit in (timeout, memory)):
            raise ValueError("timeout and max_memory must be positive.")
        if (language := options.get("lang", ENGLISH)) not in LANGUAGES:
            raise ValueError(f"lang is one of {', '.join(LANGUAGES)}.")
        self.child = Child(timeout, memory, uses_cache=not options.get("no_cache"))
        self.bridge = TermBridge()
        self._schemas: list[PathLike | Graph] = several(options.get("schema"))
        self._folders = _paths(options.get("library"))
        check_libraries((Path(x) for x in self._schemas if not isinstance(x, Graph)), self._folders)
        given: list[PathLike | Graph] = several(options.get("shapes"))
        shapes = [self._prepared(each, f"shapes {n}") for n, each in enumerate(given, 1)]
        self.language = language
        self.choice: dict[str, Any] = {
            "with_rules": several(options.get("with_rule")),
            "without_rules": several(options.get("without_rule")),
            "rule_files": _paths(options.get("rules")),
            "strict_sparql": options.get("strict_sparql", False),
            "entail": options.get("entail"),
            "shapes": shapes,
        }
        """The keywords of `load_profile`."""

    def input(self, source: PathLike | Graph) -> tuple[str, Sources]:
        name = "graph" if isinstance(source, Graph) else os.fspath(source)
        schemas = (self._prepared(each, f"schema {n}") for n, each in enumerate(self._schemas, 1))
        return name, Sources(self._prepared(source, name), tuple(schemas), self._folders)

    def _prepared(self, given: PathLike | Graph, name: str) -> Path | Parsed:
        return self.bridge.parsed(given, name) if isinstance(given, Graph) else Path(given)


class Call(Settings):
    """With its one profile."""

    def __init__(self, profile: PathLike | None, **options: Unpack[Options]) -> None:
        super().__init__(**options)
        given: list[PathLike | Graph] = several(options.get("constraints"))
        constraints = [self._prepared(x, f"constraints {n}") for n, x in enumerate(given, 1)]
        if profile is None:
            profile = "none" if self.choice["shapes"] or constraints else DEFAULT_PROFILE
        self.name = os.fspath(profile)
        with used(self.child.uses_cache):
            loaded = load_profile(profile, **self.choice, constraints=constraints)
        self.profile = replace(loaded, language=self.language)


def several(given: T | Iterable[T] | None) -> list[T]:
    if given is None:
        return []
    if isinstance(given, str | Graph) or not isinstance(given, Iterable):
        return [given]
    return list(given)


def _paths(given: PathLike | Iterable[PathLike] | None) -> tuple[Path, ...]:
    paths: list[PathLike] = several(given)
    return tuple(map(Path, paths))
