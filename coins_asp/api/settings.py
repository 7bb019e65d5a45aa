"""The keywords that the Python functions share."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TypedDict, TypeVar, Unpack

from rdflib import Graph

from ..containers.inputs import check_libraries
from ..containers.sources import Sources
from ..engine.backends import DEFAULT_BACKEND, checked
from ..messages import ENGLISH, LANGUAGES
from ..profiles import ProfileSpec
from ..profiles.spec import SHAPE_RULES
from ..rdf.parsed import Parsed
from ..rdf.rdflib_terms import TermBridge
from ..rulesets.loading import load_within
from ..runtime.process import Child, parse_size

T = TypeVar("T")
PathLike = str | os.PathLike[str]
Graphs = PathLike | Graph | Iterable[PathLike | Graph] | None


class Options(TypedDict, total=False):
    """The options of the commands. Those that repeat there take one value or several."""

    schema: Graphs
    library: PathLike | Iterable[PathLike] | None
    entail: PathLike | None
    with_rule: str | Iterable[str] | None
    without_rule: str | Iterable[str] | None
    rules: PathLike | Iterable[PathLike] | None
    shapes: Graphs
    shape_rules: str
    constraints: Graphs
    strict_sparql: bool
    lang: str
    backend: str
    timeout: float | None
    max_memory: int | str | None
    no_cache: bool


class Settings:
    """The options of one call, checked."""

    def __init__(
        self,
        profile: PathLike | None = None,
        completeness: bool = False,
        /,
        **options: Unpack[Options],
    ) -> None:
        if unknown := options.keys() - Options.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        timeout, memory = options.get("timeout"), options.get("max_memory")
        memory = parse_size(memory) if isinstance(memory, str) else memory
        if any(limit is not None and limit <= 0 for limit in (timeout, memory)):
            raise ValueError("timeout and max_memory must be positive.")
        if (language := options.get("lang", ENGLISH)) not in LANGUAGES:
            raise ValueError(f"lang is one of {', '.join(LANGUAGES)}.")
        if (shape_rules := options.get("shape_rules", SHAPE_RULES[0])) not in SHAPE_RULES:
            raise ValueError(f"shape_rules is one of {', '.join(SHAPE_RULES)}.")
        self.child = Child(timeout, memory, uses_cache=not options.get("no_cache"))
        self.bridge = TermBridge()
        self._schemas: list[PathLike | Graph] = several(options.get("schema"))
        self._folders = _paths(options.get("library"))
        check_libraries((Path(x) for x in self._schemas if not isinstance(x, Graph)), self._folders)
        self.spec = ProfileSpec(
            profile,
            several(options.get("with_rule")),
            several(options.get("without_rule")),
            _paths(options.get("rules")),
            options.get("strict_sparql", False),
            options.get("entail"),
            self._each(options.get("shapes"), "shapes"),
            self._each(options.get("constraints"), "constraints"),
            completeness,
            language,
            backend=checked(options.get("backend", DEFAULT_BACKEND)),
            shape_rules=shape_rules,
        )

    def input(self, source: PathLike | Graph) -> tuple[str, Sources]:
        name = "graph" if isinstance(source, Graph) else os.fspath(source)
        schemas = self._each(self._schemas, "schema")
        return name, Sources(self._prepared(source, name), schemas, self._folders)

    def _each(self, given: Graphs, kind: str) -> tuple[Path | Parsed, ...]:
        listed: list[PathLike | Graph] = several(given)
        return tuple(self._prepared(each, f"{kind} {n}") for n, each in enumerate(listed, 1))

    def _prepared(self, given: PathLike | Graph, name: str) -> Path | Parsed:
        return self.bridge.parsed(given, name) if isinstance(given, Graph) else Path(given)


class Call(Settings):
    """The options of a call that has one profile, with that profile loaded."""

    def __init__(
        self, profile: PathLike | None, completeness: bool = False, /, **options: Unpack[Options]
    ) -> None:
        super().__init__(profile, completeness, **options)
        self.profile, self.child = load_within(self.child, self.spec)


def several(given: T | Iterable[T] | None) -> list[T]:
    if given is None:
        return []
    if isinstance(given, str | Graph) or not isinstance(given, Iterable):
        return [given]
    return list(given)


def _paths(given: PathLike | Iterable[PathLike] | None) -> tuple[Path, ...]:
    paths: list[PathLike] = several(given)
    return tuple(map(Path, paths))
