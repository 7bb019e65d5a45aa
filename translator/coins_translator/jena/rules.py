"""The translation of a Jena rule set into rules that conclude triples and violations.

Before:  [old: (?x :age ?a) greaterThan(?a, 64) -> (?x rdf:type :Senior)]
After:   triple(model, X, "rdf:type", ":Senior") :- jena_triple(X, ":age", A), @jena_greater(A, 64).

Forward and backward rules mean the same. Jena shows no triple that has a functor or a hidden term;
here those are not in the model, but only in `jena_triple`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from importlib import resources
from pathlib import PurePath
from typing import NamedTuple

from .. import lp, ntriples
from ..calls import FALSE, call, text
from ..families import FEWEST
from ..language import (
    Atom,
    Comparison,
    Compound,
    Literal,
    Operation,
    Origin,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
)
from ..repetition import Alike
from ..rewriting import Names, rename_predicates
from ..translation import Translation
from .bodies import ACTIONS, IDLE, MEMBER, TRIPLE, Body, check_call
from .syntax import RB, Call, Clause, JenaRule, Pattern, RuleFile

_VIOLATION = Rdf(f"<{RB}violation>")


class _Flat(NamedTuple):
    """A rule without rules in its head."""

    origin: Origin
    body: Sequence[Clause]
    heads: Sequence[Clause]


def translate(files: Sequence[RuleFile], names: Names) -> Translation:
    written, shared = _rules_of(files)
    flat = [each for rule in written for each in _flattened(rule)]
    rule_set, predicates = _RuleSet(flat), dict.fromkeys(x.head.predicate for x in _support())
    own = {name: names.fresh(name) for name in predicates}
    result = Translation(warnings=[warning for file in files for warning in file.warnings])
    for rule in flat:
        body = Body(_without_guard(rule))
        made = (x for head in rule.heads for x in rule_set.conclude(head, body, rule))
        rules = (rename_predicates(x, own) for x in made)
        if alike := shared.get(id(rule.heads[0])) if rule.heads else None:
            origin = replace(rule.origin, name=alike.origins.names[0])
            result.families += (alike.family(replace(x, origin=origin)) for x in rules)
        else:
            result.rules += rules
        result.computes_terms |= body.computes_terms
        if any(isinstance(x, Call) and x.name == "print" for x in (*rule.body, *rule.heads)):
            message = f"Line {rule.origin.line}: print does nothing."
            result.warnings.append(("jena-rule", rule.origin.file, message))
    result.rules += (rename_predicates(rule, own) for rule in _support())
    return result


def _rules_of(files: Sequence[RuleFile]) -> tuple[list[JenaRule], dict[int, Alike[JenaRule]]]:
    """Also gives those that stand for many, by the identity of their first head."""
    every = [rule for file in files for rule in (*file.rules, *(x.rule for x in file.alike))]
    heads = (head for rule in every for flat in _flattened(rule) for head in flat.heads)
    hides = any(isinstance(head, Call) and head.name == "hide" for head in heads)
    rules, shared = [], {}
    for file in files:
        own = list(file.rules)
        for alike in file.alike:
            if not hides and _is_uniform(alike):
                own.append(alike.rule)
                shared[id(alike.rule.heads[0])] = alike
            else:
                own += alike.members()
        rules += sorted(own, key=lambda rule: rule.place.line)
    return rules, shared


def _is_uniform(alike: Alike[JenaRule]) -> bool:
    """Whether they are many, only infer, and are translated alike whatever their constants."""
    body, heads = alike.rule.body, alike.rule.heads
    infers = all(isinstance(x, Pattern) and x.arguments[1] != _VIOLATION for x in heads)
    calls = (x.name for x in body if isinstance(x, Call))
    is_plain = not any(name.startswith(("make", "noValue", "print")) for name in calls)
    return bool(heads) and infers and is_plain and len(alike.starts) >= FEWEST


@cache
def _support() -> tuple[Rule, ...]:
    source = resources.files(__package__).joinpath("support.lp").read_text(encoding="utf-8")
    return lp.read_rules(source, "jena/support.lp").rules


def _flattened(rule: JenaRule, outer: Sequence[Clause] = (), name: str = "") -> Iterator[_Flat]:
    """A rule in a head has the body of its outer rule too, and goes by that rule's name."""
    own = rule.body
    if not rule.is_backward:
        # Jena matches all the patterns of a forward rule before it calls a built-in.
        own = tuple(sorted(own, key=lambda clause: isinstance(clause, Call)))
    file, line, name = rule.place.source.file, rule.place.line, name or rule.name or ""
    origin, body = Origin(file, line, name or f"{PurePath(file).stem}-{line}"), (*outer, *own)
    yield _Flat(origin, body, [head for head in rule.heads if not isinstance(head, JenaRule)])
    for head in rule.heads:
        if isinstance(head, JenaRule):
            yield from _flattened(head, body, name)


def _without_guard(rule: _Flat) -> Sequence[Clause]:
    """To infer a triple only if it is absent comes to the same as inferring it."""
    match rule.heads:
        case [Pattern(nodes, place)]:
            return [clause for clause in rule.body if clause != Call("noValue", nodes, place)]
    return rule.body


class _RuleSet:
    def __init__(self, rules: Sequence[_Flat]) -> None:
        heads = [head for rule in rules for head in rule.heads]
        hiding = (head for head in heads if isinstance(head, Call) and head.name == "hide")
        self._hidden = [x for head in hiding for x in head.arguments if isinstance(x, Rdf)]
        self._reads_violations = any(_VIOLATION in x.arguments for r in rules for x in r.body)
        self._has_functors = any(
            isinstance(node, Call) and (self._reads_violations or _VIOLATION not in head.arguments)
            for head in heads
            for node in head.arguments
        )
        self._sentences: dict[str, list[str]] = {}

    def conclude(self, head: Clause, body: Body, rule: _Flat) -> Iterator[Rule]:
        if isinstance(head, Call):
            yield from self._act(head, body, rule)
            return
        is_report = head.arguments[1] == _VIOLATION
        if is_report:
            yield self._violation(head, body, rule.origin)
        if not is_report or self._reads_violations or not isinstance(head.arguments[2], Call):
            terms = [body.term(node, head.place) for node in head.arguments]
            yield from self._triple(terms, body.literals, rule.origin)

    def _act(self, action: Call, body: Body, rule: _Flat) -> Iterator[Rule]:
        check_call(action)
        name, nodes, place = action.name, action.arguments, action.place
        if name not in (*ACTIONS, *IDLE):
            place.refuse(f"{name} can stand only in the body of a rule.")
        if name == "hide" and (rule.body or not all(isinstance(x, Rdf) for x in nodes)):
            place.refuse("hide is supported only with constants, in a rule without a body.")
        if name.startswith("listMap"):
            position = 2 if name == "listMapAsObject" else 0
            terms = [body.term(node, place) for node in nodes]
            member = Atom(MEMBER, (terms[position], body.fresh("member"), body.fresh("key")))
            terms[position] = member.arguments[1]
            yield from self._triple(terms, (*body.literals, member), rule.origin)

    def _violation(self, head: Pattern, body: Body, origin: Origin) -> Rule:
        """`error(Summary, Description, Details...)`. Any other functor gives a warning."""
        focus, _, report = head.arguments
        parts = report.arguments if isinstance(report, Call) else (report,)
        words = [x for x in parts[:2] if isinstance(x, Rdf) and x.text[0] == '"']
        details = (body.term(x, head.place) for n, x in enumerate(parts) if n > 1 or x not in words)
        sentence = " - ".join(filter(None, (ntriples.plain_text(x.text) for x in words)))
        # A check has one sentence, so a second one under the same name gets a number.
        said = self._sentences.setdefault(origin.name or "", [])
        said += [sentence] * (sentence not in said)
        name = f"{origin.name}-{number + 1}" if (number := said.index(sentence)) else origin.name
        is_warning = isinstance(report, Call) and report.name.lower() != "error"
        arguments = text(name), body.term(focus, head.place), Compound("", tuple(details))
        verdict = Atom("warning" if is_warning else "violation", arguments)
        return Rule(verdict, tuple(body.literals), replace(origin, name=name, sentence=sentence))

    def _triple(
        self, terms: Sequence[Term], literals: Sequence[Literal], origin: Origin
    ) -> Iterator[Rule]:
        variables = [term for term in terms if isinstance(term, Variable)]
        shown = [Comparison(x, "!=", y) for x in variables for y in self._hidden]
        if self._has_functors and terms[2] in variables:
            shown.append(Comparison(call("jena_isfunctor", terms[2]), "=", FALSE))
        is_hidden = isinstance(terms[2], Operation) or any(x in self._hidden for x in terms)
        if is_hidden or shown:
            yield Rule(Atom(TRIPLE, tuple(terms)), tuple(literals), origin)
        if not is_hidden:
            yield Rule(Atom("triple", (Tag("model"), *terms)), (*literals, *shown), origin)
