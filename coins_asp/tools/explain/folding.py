"""Folding turns the formal steps of a proof into a short tree for people.

Helper predicates are folded away, a chain of one rule becomes one step, and what says nothing to a
reader is left out: which graph is checked, the cells of a list, a test that orders a pair.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from coins_translator.language import (
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Element,
    Not,
    Operation,
    Rdf,
    Tag,
    Term,
    Variable,
    walk,
)
from coins_translator.ntriples import RDF
from coins_translator.rewriting import substitute

from ...engine.signature import INPUTS, VALUE_INPUTS, VERDICTS
from .model import Line, LineKind, Step, Triple
from .phrases import Phrases
from .pruning import distinct, threaded
from .snapshots import is_inference

_REST, _FIRST = Rdf(f"<{RDF}rest>"), Rdf(f"<{RDF}first>")
_PLACES = ("model", "library", "woa", "sent")
_OF_TERMS = INPUTS | VALUE_INPUTS


class FoldedProof:
    """Holds the lines of each step. A step that is folded has those of its premises."""

    def __init__(self, steps: Sequence[Step], say: Phrases) -> None:
        self._steps, self._say = steps, say
        stated = (
            x.claim.arguments for x in steps if x.kind == "stated" and isinstance(x.claim, Atom)
        )
        self._cells = {cell for _, cell, link, _ in stated if link in (_FIRST, _REST)}
        self.lines: list[Sequence[Line]] = []
        for step in steps:
            self.lines.append(list(self._lines(step)))

    def conclusion(self) -> Sequence[Line]:
        """The lines of the last step, even if it is of a kind that is left out elsewhere."""
        step = self._steps[-1]
        while not self.lines[-1] and step.kind == "rule" and step.premises:
            step = self._steps[step.premises[-1]]
        return self.lines[-1] or self._anyway(step)

    def below(self, step: Step, skipping: Sequence[int] = ()) -> tuple[Line, ...]:
        """The lines of its premises. Several tests that one term differs from others make one."""
        premises = [x for x in step.premises if x not in skipping]
        premises = [x for x in premises if not self._restates(x, step.premises)]
        unlike: dict[Term, list[int]] = {}
        for premise in premises:
            match self._steps[premise]:
                case Step("test", Comparison(Rdf() as term, "!=", Rdf())):
                    unlike.setdefault(term, []).append(premise)
        groups = {own[0]: own for own in unlike.values() if len(own) > 2}
        merged = {premise for own in groups.values() for premise in own[1:]}
        lines = [
            line
            for x in premises
            if x not in merged
            for line in ([self._none_of(groups[x])] if x in groups else self.lines[x])
        ]
        lines += self._computed(step)
        if step.omitted:
            lines.append(Line("more", self._say("more", count=step.omitted)))
        return distinct(lines, self._say("not-inferred"))

    def _restates(self, position: int, beside: Sequence[int]) -> bool:
        """Whether a step only tests that a value, computed beside it, is a literal or in bounds."""
        match self._steps[position]:
            case Step("test", Comparison(Operation("@new_value"))):
                return True
            case Step("test", Comparison(Operation("@isliteral", (value,)))):
                claims = (self._steps[x].claim for x in beside)
                return any(isinstance(x, Comparison) and x.left == value for x in claims)
        return False

    def _computed(self, step: Step) -> Iterator[Line]:
        """The values that the head of its rule works out."""
        if step.kind == "rule" and step.rule and isinstance(step.claim, Atom):
            known = {Variable(name): term for name, term in step.bindings.items()}
            for written, value in zip(step.rule.head.arguments, step.claim.arguments, strict=True):
                if isinstance(written, Operation) and _tells(
                    test := Comparison(value, "=", substitute(written, known))
                ):
                    yield Line("test", self._say.comparison(test, holds=True))

    def _none_of(self, positions: Sequence[int]) -> Line:
        tests = [x for n in positions if isinstance(x := self._steps[n].claim, Comparison)]
        others = self._say.listed([test.right for test in tests])
        return Line("test", self._say("none-of", term=self._say.term(tests[0].left), others=others))

    def _lines(self, step: Step) -> Iterable[Line]:
        say = self._say
        match step.kind, step.claim:
            case "stated", Atom(_, (_, subject, predicate, value)) if predicate != _REST:
                return [self._stated(step, subject, predicate, value)]
            case "given", Atom() as atom:
                return self._about(atom, "test", holds=True)
            case "rule", Atom() as atom:
                return self._concluded(step, atom)
            case "attempt", _ if step.rule:
                return [self._attempt(step)]
            case "absent", Not(atom):
                return self._absent(step, atom)
            case "test", Comparison(left, "!=", right) if self._cells & {left, right}:
                return []
            case "test" | "failed", Comparison() as test if step.kind == "failed" or _tells(test):
                return [Line("test", say.comparison(test, holds=step.kind == "test"))]
            case "total", Aggregate() as aggregate:
                return self._total(step, aggregate)
            case "counted" | "skipped", Element(terms, _):
                text = say(step.kind, value=say.listed(_named(terms)))
                kind: LineKind = "counted" if step.kind == "counted" else "skipped"
                return [Line(kind, text, "", self.below(step))]
        return []

    def _stated(self, step: Step, *triple: Term) -> Line:
        text, note = self._say.triple(*triple, holds=True), self._say("stated", file=step.file)
        return Line("stated", text, note, file=step.file, triple=_triple(*triple))

    def _about(self, atom: Atom, kind: LineKind, *, holds: bool) -> list[Line]:
        text = self._say.atom(atom, holds=holds)
        return [Line(kind, text)] if text else []

    def _concluded(self, step: Step, atom: Atom) -> Iterable[Line]:
        rule, say = step.rule, self._say
        assert rule is not None
        if is_inference(rule):
            return self._inferred(step, atom)
        if rule.origin.is_auxiliary:
            return []
        if rule.origin.proves_triple:
            text, note = (
                say.triple(*atom.arguments, holds=True),
                say("inferred", rule=say.rule(rule)),
            )
            return [Line("inferred", text, note, self.below(step), rule.origin.name)]
        if say.has_line(rule) and (text := say.atom(atom, holds=True)):
            note = say("inferred", rule=say.rule(rule)) if rule.origin.name else ""
            return [Line("inferred", text, note, self.below(step), rule.origin.name)]
        if atom.predicate in VERDICTS and rule.origin.name:
            text = say("breaks", focus=say.term(atom.arguments[1]), rule=rule.origin.name)
            return [Line("finding", text, "", self.below(step), rule.origin.name)]
        return self.below(step)

    def _inferred(self, step: Step, atom: Atom) -> Iterable[Line]:
        rule, say = step.rule, self._say
        assert rule is not None
        triple = _triple(*atom.arguments[1:])
        lines = self.below(step, skipping=[x for x in step.premises if self._is_guard(x)])
        if len(lines) == 1 and triple and lines[0].triple == triple:
            return lines
        name = rule.origin.name or str(rule.origin)
        chained = [x for x in lines if x.kind == "inferred" and x.rule == name]
        if chained:
            parts = (line.children if line in chained else [line] for line in lines)
            lines = distinct([line for part in parts for line in part], say("not-inferred"))
        note = say("inferred-again" if chained else "inferred", rule=say.rule(rule))
        text = say.triple(*atom.arguments[1:], holds=True)
        return [
            Line("inferred", text, note, threaded(lines, triple and triple[0]), name, None, triple)
        ]

    def _is_guard(self, position: int) -> bool:
        """Such as that a predicate is an IRI, which inference rules test to stay within RDF."""
        match self._steps[position].claim:
            case Atom("iri") | Not(Atom("literal")):
                return True
        return False

    def _attempt(self, step: Step) -> Line:
        assert step.rule is not None
        *held, last = step.premises
        guards = [*filter(self._is_guard, held), last]
        lacking = map(_alone, self.lines[last] or self._anyway(self._steps[last]))
        lines = (*self.below(step, skipping=guards), *lacking)
        name = step.rule.origin.name or str(step.rule.origin)
        sentence = self._say.rule(step.rule).removeprefix(name).removeprefix(": ")
        return Line("attempt", self._say("attempt", rule=name), sentence, lines, name)

    def _anyway(self, step: Step) -> list[Line]:
        if step.kind == "stated" and isinstance(step.claim, Atom):
            return [self._stated(step, *step.claim.arguments[1:])]
        if not isinstance(step.claim, Not):
            return []
        atom = step.claim.atom
        if atom.predicate in ("triple", "stated"):
            return [self._absent_triple(step, atom)]
        return [Line("absent", self._say.unworded(atom, holds=False))]

    def _absent(self, step: Step, atom: Atom) -> Iterable[Line]:
        if atom.predicate in ("triple", "stated"):
            return [] if atom.arguments[2] in (_FIRST, _REST) else [self._absent_triple(step, atom)]
        if atom.predicate in self._say.explicit:
            text = self._say.triple(*atom.arguments[1:], holds=False)
            return [Line("absent", text, self._say("not-explicit"))]
        if self._say.is_worded(atom):
            return self._about(
                atom, "test" if atom.predicate in _OF_TERMS else "absent", holds=False
            )
        return self.below(step) or self._about(atom, "absent", holds=False)

    def _absent_triple(self, step: Step, atom: Atom) -> Line:
        graph, *triple = atom.arguments
        place = graph.name.partition("_")[0] if isinstance(graph, Tag) else ""
        phrase = "not-stated" if atom.predicate == "stated" else "not-inferred"
        note = self._say(f"{phrase}-{place}" if place in _PLACES else phrase)
        note = note if step.moment is None else self._say("not-yet")
        text = self._say.triple(*triple, holds=False)
        beside = (
            replace(x, note=self._say("instead", file=x.file)) if x.kind == "stated" else x
            for x in self.below(step)
        )
        return Line("absent", text, note, tuple(beside), triple=_triple(*triple))

    def _total(self, step: Step, aggregate: Aggregate) -> Iterator[Line]:
        value, say = step.bindings["value"], self._say
        counted = [x for n in step.premises if (x := self._steps[n]).kind == "counted"]
        match counted:
            case [Step(_, Element((Compound(), *_)))]:
                is_one_row = True
            case _:
                is_one_row = False
        if aggregate.operator == "=" and (_is_plumbing(value) or is_one_row):
            yield from (line for each in counted for line in self.below(each))
            return
        text = say(aggregate.function.strip("#+"), value=say.term(value))
        yield Line("total", text, "", self.below(step))
        if aggregate.operator != "=":
            test = Comparison(value, aggregate.operator, aggregate.bound)
            yield Line("test", say.comparison(test, holds=True))


def _alone(line: Line) -> Line:
    """An absent triple without what is stated instead, unless that is itself in another graph."""
    same = tuple(child for child in line.children if child.triple and child.triple == line.triple)
    return replace(line, children=same) if line.kind == "absent" and line.note else line


def _triple(*terms: Term) -> Triple | None:
    match terms:
        case Rdf(subject), Rdf(predicate), Rdf(value):
            return subject, predicate, value
    return None


def _named(terms: Sequence[Term]) -> Sequence[Term]:
    """What tells a reader which tuple of an aggregate is meant."""
    if terms and isinstance(terms[0], Rdf):
        return terms[:1]
    return list(dict.fromkeys(x for x in walk(*terms) if isinstance(x, Rdf))) or terms


def _is_plumbing(node: Term | Comparison) -> bool:
    """Such as a sort key, the name of a graph, or the mark of a variable without a value."""
    return any(isinstance(part, Tag) for part in walk(node))


def _tells(test: Comparison) -> bool:
    """Whether a test that holds says anything of the data."""
    parts = list(walk(test))
    if any(isinstance(part, Operation) for part in parts):
        return not _is_plumbing(test.left) or isinstance(test.left, Operation)
    orders_terms = test.operator != "!=" and any(isinstance(part, Rdf) for part in parts)
    return test.operator != "=" and not orders_terms and not _is_plumbing(test)
