"""Reading a `config.yml` of the official validator, of either generation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, Self

from .nodes import Node

VERSION = "2.0.8"
"""What the newer generation states, in all its releases. The older states none."""
FILES, DOCUMENTS, PROFILE = (
    "FileSystemValidation",
    "DocumentReferenceValidation",
    "ProfileValidation",
)
MODEL = ("INSTANCE_UNION_GRAPH", "INSTANCE_GRAPH")
LIBRARY = ("SCHEMA_UNION_GRAPH", "SCHEMA_GRAPH")
FULL = "FULL_UNION_GRAPH"

_ENVIRONMENT = (
    *("store", "cleanUp", "createRepo", "destroyRepo", "useDisk", "tempPath", "loadingStrategy"),
)
_VARIABLE = ("variable", "graphname", "filename", "hash", "inclusionSet", "bundleFingerPrints")
_SOURCE = ("type", "path", "uri", "graphname", "graph", "graphs", "storeContext", "hash")
_PROFILE_STEP = ("type", "profile", "maxResults", "maxInferenceRuns", "reportInferenceResults")


class Selection(NamedTuple):
    """The files that one source names."""

    where: Path | str
    """A file, or a pattern for those in the container."""
    graphname: str


@dataclass(frozen=True)
class Container:
    """One input, with the files that go into each of its variables."""

    path: Path | None
    """None for a virtual one."""
    variables: Mapping[str, Sequence[Selection]]
    echo: Mapping[str, Any]
    """Its keys, as the reports repeat them."""

    def selections(self, names: Sequence[str]) -> list[Selection]:
        return list(dict.fromkeys(x for name in names for x in self.variables.get(name, ())))

    @property
    def model_files(self) -> list[Path]:
        return [x.where for x in self.selections(MODEL) if isinstance(x.where, Path)]

    @property
    def name(self) -> str:
        return str(self.path or " + ".join(map(str, self.model_files)))


class Step(NamedTuple):
    """One of `run.steps`."""

    type: str
    echo: Mapping[str, Any]
    profile: Path | None = None
    most_rows: int | None = None


@dataclass(frozen=True)
class Config:
    """A configuration, checked, with its paths as seen from here."""

    file: Path
    is_old: bool
    containers: Sequence[Container]
    steps: Sequence[Step]
    reports: Sequence[tuple[str, Path]]
    """Each with its type."""
    notes: Sequence[str]
    """On what is passed over."""

    @property
    def profiles(self) -> list[Path]:
        return [step.profile for step in self.steps if step.profile]

    def for_containers(self, paths: Sequence[Path]) -> Self:
        """Each gets a copy of the one container that is configured."""
        if not paths:
            return self
        first, *others = self.containers
        if others or not first.path:
            Node(None, self.file, "run.containers").refuse(
                "containers on the command line need exactly one here, of type container."
            )
        echoes = ({**first.echo, "location": {"type": "file", "path": str(x)}} for x in paths)
        copies = [replace(first, path=x, echo=y) for x, y in zip(paths, echoes, strict=True)]
        return replace(self, containers=copies)


def read_config(file: Path) -> Config:
    root = Node.read(file).with_keys(("version", "environment", "run"))
    if root["version"].value not in (None, VERSION):
        root["version"].refuse(f"this is '{VERSION}', or absent in the older generation.")
    notes = []
    if (environment := root["environment"]).value:
        keys = ", ".join(environment.with_keys(_ENVIRONMENT).value)
        notes.append(f"environment ({keys}) is passed over: no store is needed, or contacted.")
    run = root["run"].with_keys(("containers", "steps", "reports"))
    steps = [_step(x, notes) for x in run["steps"].items(required=True)]
    containers = list(map(_container, run["containers"].items(required=True)))
    if not all(x.path for x in containers) and any(x.type != PROFILE for x in steps):
        run["steps"].refuse(f"a virtual container has no files, so only {PROFILE} can run.")
    reports = list(map(_report, run["reports"].items()))
    return Config(file, root["version"].value is None, containers, steps, reports, notes)


def _step(node: Node, notes: list[str]) -> Step:
    if node["type"].value == "ContainerFileWriter":
        node.refuse("ContainerFileWriter is not supported: coins-asp writes no containers.")
    if (kind := node["type"].one_of(FILES, DOCUMENTS, PROFILE)) != PROFILE:
        variable = node.with_keys(("type", "lookIn"))["lookIn"].of(str, MODEL[0])
        if kind == DOCUMENTS and variable not in MODEL:
            notes.append(f"lookIn: {variable} is passed over: the model's references are checked.")
        return Step(kind, {"type": kind, "lookIn": variable})
    path = node.with_keys(_PROFILE_STEP)["profile"].locator()
    echo = {
        "type": kind,
        "profile": {"type": "file", "path": node["profile"]["path"].value},
        "maxResults": node["maxResults"].of(int, 0),
        "maxInferenceRuns": node["maxInferenceRuns"].of(int, 50),
        "reportInferenceResults": node["reportInferenceResults"].of(bool, False),
    }
    if node["maxInferenceRuns"].value is not None:
        notes.append("maxInferenceRuns is passed over: inference runs until nothing is new.")
    if echo["reportInferenceResults"]:
        notes.append("reportInferenceResults is passed over: `coins-asp infer` gives the triples.")
    return Step(kind, echo, path, echo["maxResults"] if echo["maxResults"] > 0 else None)


def _container(node: Node) -> Container:
    node.with_keys(("type", "location", "variables", "graphs", "attachments"))
    is_virtual = node["type"].one_of("container", "virtual") == "virtual"
    declared = [x.with_keys(_VARIABLE) for x in node["variables"].items(required=True)]
    variables: dict[str, list[Selection]] = {x["variable"].of(str): [] for x in declared}
    copies: list[tuple[str, str]] = []
    graphs = [x.with_keys(("source", "as", "main")) for x in node["graphs"].items(required=True)]
    for graph in graphs:
        source = graph["source"].with_keys(_SOURCE)
        targets = [x.one_of(*variables) for x in graph["as"].items(required=True)]
        if source["type"].value == "store":
            named = source["graphs"].items() or [source["graph"]]
            copies += ((x.one_of(*variables), target) for x in named for target in targets)
        else:
            for target in targets:
                variables[target].append(_selection(source, is_virtual))
    for origin, target in copies * len(variables):
        variables[target] = list(dict.fromkeys((*variables[target], *variables[origin])))
    path = None if is_virtual else node["location"].locator()
    echo = {
        "type": node["type"].value,
        **({} if is_virtual else {"location": _echo(node["location"])}),
        "variables": list(map(_echo, declared)),
        "graphs": [{"source": _echo(x["source"]), "as": x["as"].value} for x in graphs],
    }
    container = Container(path, variables, echo)
    if not container.selections(MODEL):
        node["graphs"].refuse(f"no source goes into {MODEL[0]}, so there is no model.")
    return container


def _selection(source: Node, is_virtual: bool) -> Selection:
    graphname = source["graphname"].of(str, "*")
    if source["type"].one_of("container", "file", "online", "store") != "container":
        return Selection(source.path(), graphname)
    if is_virtual:
        source.refuse("a virtual container has no files of its own.")
    return Selection(source["path"].of(str).replace("\\", "/").removeprefix("./"), graphname)


def _echo(node: Node) -> dict[str, Any]:
    """Its texts and its lists of texts. The rest concerns the store."""

    def is_text(value: object) -> bool:
        return all(isinstance(x, str) for x in (value if isinstance(value, list) else [value]))

    return {key: value for key, value in node.value.items() if is_text(value)}


def _report(node: Node) -> tuple[str, Path]:
    if node.with_keys(("type", "location", "template"))["type"].value == "custom":
        node.refuse("a custom report needs FreeMarker, which is not supported.")
    return node["type"].one_of("html", "xml", "json"), node["location"].locator()
