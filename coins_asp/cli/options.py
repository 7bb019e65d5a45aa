"""The options that several commands share."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, Any, Concatenate, ParamSpec, Self, TypeVar

import click

from ..containers.formats import ContainerFormat, format_of
from ..containers.inputs import about, check_copies, check_libraries, parse_copy, pinned_files
from ..containers.sources import Sources
from ..engine.backends import BACKENDS, DEFAULT_BACKEND
from ..engine.semantics import REASONING, SEMANTICS
from ..errors import InputError
from ..findings import FAIL_ON
from ..messages import ENGLISH, LANGUAGES
from ..profiles import DEFAULT_PROFILE, Profile, ProfileSpec
from ..profiles.spec import JUDGED, SHAPE_RULES
from ..rdf.parsed import Parsed
from ..rdf.syntaxes import SYNTAXES, Syntax, syntax_named
from ..reports import formats
from ..rulesets.loading import load_within
from ..runtime.clock import Clock
from ..runtime.process import DEFAULT_TIMEOUT, Child, parse_size
from . import config
from .inputs import Inputs
from .output import destination
from .progress import Display

F = TypeVar("F", bound=Callable[..., Any])
P = ParamSpec("P")
T = TypeVar("T")

PATH = click.Path(path_type=Path, readable=False)


def _together(*options: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def _repeatable(name: str, metavar: str, text: str, kind: Any = PATH) -> Callable[[Any], Any]:
    return click.option(name, multiple=True, type=kind, metavar=metavar, help=f"{text} Repeatable.")


inputs = click.argument("inputs", metavar="INPUT...", nargs=-1, required=True, type=PATH)


profile = click.option(
    "--profile",
    metavar="NAME|FILE",
    help="A built-in profile, which `coins-asp profiles` lists, or a profile file.  "
    f"[default: {DEFAULT_PROFILE}, or icdd for an ICDD container]",
)
entail = click.option(
    "--entail",
    metavar="REGIME|PROFILE",
    help="Infer with none, subclass, rdfs, owl2rl or another profile, in place of its own rules.",
)
reports = _together(
    click.option(
        "--format",
        "forms",
        multiple=True,
        type=click.Choice((*formats.NAMES, *formats.BINARY)),
        help="[default: by the extension of --output, or else text]",
    ),
    click.option(
        "-o",
        "--output",
        "outputs",
        multiple=True,
        type=PATH,
        metavar="FILE",
        help="Write a report here, whole or not at all. Repeatable.",
    ),
)
text_or_json = click.option(
    "--format", "form", type=click.Choice(["text", "json"]), default="text", show_default=True
)
fail_on = click.option(
    "--fail-on",
    type=click.Choice(FAIL_ON),
    default=FAIL_ON[0],
    show_default=True,
    help="The lightest severity that gives exit status 1.",
)
order = click.option(
    "--by",
    type=click.Choice(["cause", "object"]),
    default="cause",
    show_default=True,
    help="How a text or HTML report is ordered.",
)
language = click.option(
    "--lang",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    default=ENGLISH,
    show_default=True,
    help="The language of the messages, and of the labels that are preferred.",
)
switches = _together(
    _repeatable("--with-rule", "NAME", "Switch a rule or check on.", str),
    _repeatable("--without-rule", "NAME", "Switch a rule or check off.", str),
    click.option(
        "--strict-sparql",
        is_flag=True,
        help="Scope the filters of a profile file as the SPARQL specification does.",
    ),
)
own_rules = _repeatable("--rules", "FILE", "Your own rules: .lp, .rq, .ru, .n3 or Jena .rules.")
rules = _together(profile, entail, switches, own_rules)
sent = click.option(
    "--sent",
    type=PATH,
    metavar="CONTAINER",
    help="The container that went out. Report what its Window of Authorization did not allow.",
)
shapes = _together(
    _repeatable("--shapes", "FILE", "SHACL shapes. With these, --profile defaults to none."),
    click.option(
        "--shape-rules",
        type=click.Choice(SHAPE_RULES),
        default=SHAPE_RULES[0],
        show_default=True,
        help="Apply the sh:rule of shapes until nothing is new, or once.",
    ),
)
constraints = _repeatable(
    "--constraints", "FILE", "CSTR or RDF-CV constraints. With these, --profile defaults to none."
)
semantics = click.option(
    "--semantics",
    type=click.Choice(SEMANTICS),
    help="For rules and shapes with negation through recursion, choices or constraints.",
)
reasoning = click.option(
    "--reasoning",
    type=click.Choice(REASONING),
    help=f"With several models, what counts holds in all, or in some.  [default: {REASONING[0]}]",
)
no_semantics = _together(
    click.option("--semantics", type=click.Choice(SEMANTICS), hidden=True),
    click.option("--reasoning", type=click.Choice(REASONING), hidden=True),
)
"""For a command that refuses them, and so must not pass over them in a --config file."""
completeness = click.option(
    "--completeness", is_flag=True, help="Report the share of individuals that pass each check."
)
backend = click.option(
    "--backend",
    type=click.Choice(list(BACKENDS)),
    default=DEFAULT_BACKEND,
    show_default=True,
    help="What evaluates the rules. On large inputs duckdb is faster, and needs less memory.",
)
input_format = click.option(
    "--input-format",
    type=syntax_named,
    metavar="NAME",
    help=f"The syntax of a plain RDF input: {', '.join(SYNTAXES)}.  [default: by its content]",
)
terms = _together(
    config.option,
    _repeatable("--pin", "FILE|DIR", "Your own libraries, in place of a container's copies."),
)
judge = click.option(
    "--judge",
    type=click.Choice(JUDGED),
    default=JUDGED[0],
    show_default=True,
    help="With model, the faults of the library are warnings.",
)
baseline = click.option(
    "--baseline",
    type=PATH,
    metavar="REPORT|INPUT",
    help="An earlier JSON report or delivery. Only new findings give exit status 1.",
)
merge = click.option("--merge", is_flag=True, help="The inputs are the RDF files of one model.")
library = _repeatable("--library", "DIR", "Where to find imports that the input lacks.")
libraries = _together(
    _repeatable("--schema", "FILE", "One more library file."),
    library,
    _repeatable(
        "--map", "IRI=FILE", "A local copy of an import or of a JSON-LD context.", parse_copy
    ),
)
resources = _together(
    click.option(
        "--timeout",
        type=click.FloatRange(min=0, min_open=True),
        metavar="SECONDS",
        help=f"For each input.  [default: {DEFAULT_TIMEOUT:g}]",
    ),
    click.option(
        "--max-memory",
        type=parse_size,
        metavar="SIZE",
        help="For each input, such as 2G.  [default: three quarters of the machine's]",
    ),
    click.option(
        "--no-cache",
        is_flag=True,
        help="Neither use nor keep prepared libraries and translated profiles or shapes.",
    ),
)
running = _together(
    libraries,
    click.option(
        "-o", "--output", type=PATH, metavar="FILE", help="Write here, whole or not at all."
    ),
    resources,
)


@dataclass
class Common:
    """The values of the options above."""

    spec: ProfileSpec
    schema: tuple[Path, ...]
    library: tuple[Path, ...]
    child: Child
    output: Path | None = None
    sent: Path | None = None
    pin: tuple[Path, ...] = ()
    input_format: Syntax | None = None
    inputs: Inputs = field(default_factory=lambda: Inputs(merges=False))

    @classmethod
    def of(
        cls, timeout: float | None, max_memory: int | None, no_cache: bool, **given: Any
    ) -> Self:
        spec = config.overruled(ProfileSpec.taken_from(given))
        spec = replace(spec, library_folders=given["library"], copies=dict(given.pop("map", ())))
        check_copies(spec.copies)
        given["pin"] = pinned_files(given.get("pin", ()))
        given["inputs"] = Inputs(given.pop("merge", False))
        common = cls(spec, child=Child(timeout, max_memory, uses_cache=not no_cache), **given)
        check_libraries(common.schema, common.library)
        for path in (common.sent, spec.baseline):
            if path and not path.exists():
                raise InputError(f"{path}: No such file or directory.")
        return common

    def profile(self, path: Path | None = None) -> Profile:
        """Loads it for an input, within the limits. The time it takes counts for every input."""
        spec = self.spec if path is None else self.spec.for_input(self._format_of(path))
        profile, self.child = load_within(self.child, spec)
        return profile

    def profiles(self, paths: Sequence[Path]) -> Mapping[Path, Profile]:
        """The profile of each input. Without --profile, that depends on its kind."""
        bases = {path: self.spec.for_input(self._format_of(path)).base for path in paths}
        examples = {base: path for path, base in bases.items()}
        loaded = {base: self.profile(path) for base, path in examples.items()}
        if len(loaded) > 1:
            for base, each in loaded.items():
                loaded[base] = replace(
                    each, presentation=each.presentation._replace(names_profile=True)
                )
        return {path: loaded[base] for path, base in bases.items()}

    def _format_of(self, path: Path) -> ContainerFormat:
        return format_of(self.sources(path).model)

    def sources(self, model: Path | Parsed) -> Sources:
        given = Sources(model, self.schema, self.library, sent=self.sent, syntax=self.input_format)
        given = replace(given, copies=self.spec.copies, pins=self.pin, baseline=self.spec.baseline)
        return self.inputs.completed(given)

    def destination(
        self, *inputs: Path | None, whole: bool = True, path: Path | None = None
    ) -> AbstractContextManager[IO[bytes]]:
        """A stream to `path`, or else to --output. Neither may be a file that is read."""
        protected = [
            *filter(None, (*inputs, self.sent, self.spec.baseline)),
            *self.schema,
            *self.spec.files,
        ]
        protected += *self.inputs.merged_files, *self.spec.copies.values(), *self.pin
        return destination(path or self.output, protected, whole=whole)

    def run(
        self, name: str, job: Callable[Concatenate[Clock, P], T], *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """One job in a child process, with its progress shown."""
        display = Display(1)
        with display.shown(), display.working_on(name) as announce, about(name):
            return replace(self.child, announce=announce).run(job, *args, **kwargs)
