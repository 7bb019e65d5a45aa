"""The job of `models`: the models of a profile on an input, by what tells them apart."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from itertools import islice
from typing import TYPE_CHECKING

from ..containers.sources import Sources
from ..findings import ContainerFinding, Finding
from ..messages import ENGLISH, Words
from ..profiles import Profile
from ..reports.escaping import printable, with_escapes
from ..reports.json import FORMAT_VERSION
from ..runtime.clock import Clock

if TYPE_CHECKING:
    from clingo import Symbol

    from ..engine.answers import Answer

DEFAULT_LIMIT = 20
MOST_COMMON = 12
"""The text names so many of the atoms that all models have."""


@dataclass(frozen=True)
class Model:
    """One model. An atom is written as in a rule, with the prefixes of the input."""

    atoms: Sequence[str]
    """Those that it has and some other model lacks."""
    undefined: Sequence[str]
    """Under the well-founded semantics, those that are neither true nor false."""
    counts: Mapping[str, int]
    """All the violations of rules in this model, by rule."""


@dataclass(frozen=True, repr=False)
class Models:
    """What `models` found."""

    input: str
    semantics: str
    models: Sequence[Model]
    complete: bool
    """False if there are more models than the limit."""
    common: Sequence[str]
    """The atoms that the search had to decide and that every model has, listed or not."""
    _title: str = field(compare=False)
    _language: str = field(default=ENGLISH, compare=False)

    def __len__(self) -> int:
        return len(self.models)

    def __iter__(self) -> Iterator[Model]:
        return iter(self.models)

    def __getitem__(self, position: int) -> Model:
        return self.models[position]

    def __repr__(self) -> str:
        return "\n".join(map(printable, self._lines(Words(self._language, "semantics.models"))))

    def _lines(self, say: Words) -> Iterator[str]:
        key = "all" if self.complete else "first"
        yield say(key, n=len(self), input=self.input, profile=self._title)
        if self.common:
            yield from ("", say("common"), *(f"  {x}" for x in self.common[:MOST_COMMON]))
        if (left := len(self.common) - MOST_COMMON) > 0:
            yield "  " + Words(self._language)("semantics.more", n=left)
        for number, model in enumerate(self, 1):
            violations = say("violations", n=sum(model.counts.values()))
            yield from ("", f"{say('model', number=number)}: {violations}")
            yield from (f"  {x}" for x in model.atoms)
            yield from (f"  {say('undefined', atom=x)}" for x in model.undefined)


def as_json(name: str, found: Models | str) -> bytes:
    """The models of an input, or why it has none."""
    whole = {"format_version": FORMAT_VERSION, "input": name, "error": found, "models": []}
    if isinstance(found, Models):
        whole |= {"error": None} | {k: x for k, x in asdict(found).items() if k[0] != "_"}
    return with_escapes(json.dumps(whole, ensure_ascii=False, indent=2).encode(errors="replace"))


def list_models(
    clock: Clock, name: str, sources: Sources, profile: Profile, limit: int
) -> tuple[Models, Sequence[ContainerFinding]]:
    """At most `limit` models, or all if that is 0, and the findings on the files."""
    from ..engine.reasoner import Reasoner
    from ..engine.signature import FINDINGS, INFERRED
    from ..engine.spellings import Spellings
    from ..reports.overview import title
    from ..validation.decode import decode_findings, library_terms
    from ..validation.jobs import read

    delivery, semantics = read(clock, sources, profile).with_model(), profile.semantics
    dataset = delivery.dataset
    assert semantics
    reasoner, library = Reasoner(clock, dataset, profile), library_terms(dataset)
    heads = (rule.head for rule in profile.rules)
    telling = {x.predicate: len(x.arguments) for x in heads if x.predicate in semantics.shown}
    searched = reasoner.evaluation(semantics, telling | INFERRED).split.open
    telling = {name: arity for name, arity in (telling | INFERRED).items() if name in searched}
    evaluation = reasoner.evaluation(semantics, FINDINGS | telling)
    spellings, write = Spellings(dataset.terms), evaluation.writer

    def findings_in(answer: "Answer") -> list[Finding]:
        return decode_findings(answer, profile, spellings, library)

    def written(symbols: Sequence["Symbol"]) -> list[str]:
        atoms = sorted(write.atom(x) for x in symbols if x.name in telling)
        return [
            *atoms,
            *dict.fromkeys(map(write.finding, findings_in(evaluation.as_answer(symbols)))),
        ]

    closed, shared, unknown, each = evaluation.models()
    clock.announce("listing the models")
    common, undefined, always = written(shared), written(unknown), evaluation.as_answer(shared)

    def model(own: Sequence["Symbol"]) -> Model:
        answers = closed, always, evaluation.as_answer(own)
        parts = {name: [y for x in answers for y in x.parts.get(name, ())] for name in FINDINGS}
        findings = findings_in(replace(closed, parts=parts))
        counts = Counter(x.rule for x in findings if x.severity == "violation")
        return Model(written(own), undefined, dict(sorted(counts.items())))

    found = list(islice(each, limit + 1 if limit else None))
    models = list(map(model, found[: limit or None]))
    models.sort(key=lambda x: list(x.atoms))
    heading = title(profile, Words(profile.language, "report")), profile.language
    is_complete = len(found) == len(models)
    listed = Models(name, semantics.name, models, is_complete, common, *heading)
    return listed, delivery.findings
