"""The keywords that the Python functions share."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import permutations
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypedDict, TypeVar, Unpack

from rdflib import Graph

from ..containers.formats import format_of
from ..containers.inputs import about, check_copies, check_libraries, parse_copy, pinned_files
from ..containers.merging import files_of_model
from ..containers.sources import Sources
from ..engine.backends import DEFAULT_BACKEND, checked
from ..engine.semantics import REASONING, SEMANTICS
from ..messages import LANGUAGES
from ..profiles import ProfileSpec
from ..profiles.config import all_but, read_config
from ..profiles.spec import JUDGED, SHAPE_RULES
from ..rdf.parsed import Parsed
from ..rdf.rdflib_terms import TermBridge
from ..rdf.syntaxes import syntax_named
from ..rulesets.loading import load_within
from ..runtime.clock import Clock
from ..runtime.process import Child, parse_size

P = ParamSpec("P")
T = TypeVar("T")
PathLike = str | os.PathLike[str]
Source = PathLike | Graph | Iterable[PathLike | Graph]
"""An input. Several need `merge`."""
Graphs = Source | None


class Options(TypedDict, total=False):
    """The options of the commands. Those that repeat there take one value or several."""

    schema: Graphs
    library: PathLike | Iterable[PathLike] | None
    pin: PathLike | Iterable[PathLike] | None
    judge: str
    map: Mapping[str, PathLike] | None
    input_format: str | None
    merge: bool
    entail: PathLike | None
    with_rule: str | Iterable[str] | None
    without_rule: str | Iterable[str] | None
    rules: PathLike | Iterable[PathLike] | None
    shapes: Graphs
    shape_rules: str
    constraints: Graphs
    semantics: str | None
    reasoning: str | None
    strict_sparql: bool
    lang: str
    backend: str
    timeout: float | None
    max_memory: int | str | None
    no_cache: bool


_CHOICES: Mapping[str, Sequence[str | None]] = {
    "lang": LANGUAGES,
    "shape_rules": SHAPE_RULES,
    "judge": JUDGED,
    "semantics": (None, *SEMANTICS),
    "reasoning": (None, *REASONING),
}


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
        chosen: dict[str, Any] = {k: x for k, x in options.items() if k in _CHOICES}
        for name, value in chosen.items():
            if value not in _CHOICES[name]:
                raise ValueError(f"{name} is one of {', '.join(filter(None, _CHOICES[name]))}.")
        self._pins = pinned_files(_paths(options.get("pin")))
        self.child = Child(timeout, memory, uses_cache=not options.get("no_cache"))
        self.bridge = TermBridge()
        self._schemas: list[PathLike | Graph] = several(options.get("schema"))
        self._folders = _paths(options.get("library"))
        check_libraries((Path(x) for x in self._schemas if not isinstance(x, Graph)), self._folders)
        copies = {str(iri): Path(file) for iri, file in (options.get("map") or {}).items()}
        check_copies(copies)
        self._merges, named = options.get("merge"), options.get("input_format")
        self._syntax = None if named is None else syntax_named(named)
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
            backend=checked(options.get("backend", DEFAULT_BACKEND)),
            library_folders=self._folders,
            copies=copies,
            **chosen,
        )

    def input(self, source: Source) -> tuple[str, Sources]:
        given: list[PathLike | Graph] = several(source)
        if not given or (len(given) > 1 and not self._merges):
            raise ValueError("give one source, or several with merge=True.")
        names = ["graph" if isinstance(x, Graph) else os.fspath(x) for x in given]
        schemas = self._each(self._schemas, "schema")
        parts = list(map(self._prepared, given, names))
        model, *merged = files_of_model(parts) if self._merges else parts
        sources = Sources(model, schemas, self._folders, merged=tuple(merged), syntax=self._syntax)
        return " + ".join(names), replace(sources, copies=self.spec.copies, pins=self._pins)

    def run_on(
        self,
        source: Source,
        job: Callable[Concatenate[Clock, str, Sources, P], T],
        *args: P.args,
        **kwargs: P.kwargs,
    ) -> T:
        """Runs a job on an input, which any error then names."""
        name, sources = self.input(source)
        with about(name):
            return self.child.run(job, name, sources, *args, **kwargs)

    def _each(self, given: Graphs, kind: str) -> tuple[Path | Parsed, ...]:
        listed: list[PathLike | Graph] = several(given)
        return tuple(self._prepared(each, f"{kind} {n}") for n, each in enumerate(listed, 1))

    def _prepared(self, given: PathLike | Graph, name: str) -> Path | Parsed:
        return self.bridge.parsed(given, name) if isinstance(given, Graph) else Path(given)


class Call(Settings):
    """The options of a call that has one profile, with that profile loaded."""

    def __init__(
        self,
        profile: PathLike | None,
        completeness: bool = False,
        source: Source | None = None,
        /,
        **options: Unpack[Options],
    ) -> None:
        """The kind of the source decides which profile is the default."""
        super().__init__(profile, completeness, **options)
        if isinstance(source, str | os.PathLike):
            self.spec = self.spec.for_input(format_of(Path(source)))
        self.profile, self.child = load_within(self.child, self.spec)


_OF_SOLVE = ("profile", "sent", "baseline", "completeness", "fail_on")
_OF_THE_COMMAND = ("format", "output", "by", "jobs", "scheduler", "stats")


def configured(config: PathLike | None, **given: Any) -> dict[str, Any]:
    """The keywords that are not None, over those in a file as `--config` takes it."""
    given = {name: value for name, value in given.items() if value is not None}
    if config is None:
        return given
    names = (*Options.__annotations__, *_OF_SOLVE, *_OF_THE_COMMAND)
    read = read_config(Path(config), [name.replace("_", "-") for name in names])
    options = {key.replace("-", "_"): x for key, x in read.items() if key not in _OF_THE_COMMAND}
    options["map"] = dict(map(parse_copy, options.get("map", ())))
    for one, other in permutations(("with_rule", "without_rule")):
        options[one] = all_but(options.get(one, ()), several(given.get(other)))
    return options | given


def several(given: T | Iterable[T] | None) -> list[T]:
    if given is None:
        return []
    if isinstance(given, str | Graph) or not isinstance(given, Iterable):
        return [given]
    return list(given)


def _paths(given: PathLike | Iterable[PathLike] | None) -> tuple[Path, ...]:
    paths: list[PathLike] = several(given)
    return tuple(map(Path, paths))
