"""What a set of Notation3 rules concludes: triples of the model, and violations.

Before:  { ?x :age ?a. ?a math:greaterThan 64 } => { ?x a :Senior }.
After:   triple(model, X, "rdf:type", ":Senior") :- any_triple(X, ":age", A), @greaterThan(A, 64).
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from importlib import resources
from typing import cast

from .. import lp, ntriples
from ..calls import text
from ..language import Atom, Comparison, Compound, Rdf, Rule, Tag, Term, Variable
from ..nesting import TOO_DEEP
from ..rewriting import Names
from ..translation import Translation
from .analysis import Analysis
from .bodies import TRIPLE, Body
from .goals import Goal
from .premises import PROVED, Premises, Site
from .syntax import BLANK, TYPE, Collection, N3Rule, Node, RuleFile, Triple, variables_in

MESSAGE = Variable("Message")
"""The detail of a finding that holds a message which its rule computes."""

_SH = "http://www.w3.org/ns/shacl#"
_RESULT, _FOCUS, _MESSAGE, _SEVERITY, _SOURCE, _VIOLATION = (
    Rdf(f"<{_SH}{name}>")
    for name in (
        *("ValidationResult", "focusNode", "resultMessage"),
        *("resultSeverity", "sourceShape", "Violation"),
    )
)
_MODEL, _LIST = Tag("model"), "n3_list"


def translate(files: Sequence[RuleFile], names: Names) -> Translation:
    analysis = Analysis([rule for file in files for rule in file.rules])
    rule_set = _RuleSet(analysis, names)
    for rule, goals in analysis.forward:
        rule_set.add(rule, goals, rule.head)
    for clause in analysis.bottom_up:
        rule_set.add(clause.rule, clause.goals, (clause.head,))
    rules = rule_set.premises.rules
    support = [
        *(x for x in _support() if x.head.predicate == PROVED and analysis.proved),
        *(x for x in _support() if x.head.predicate != PROVED and rule_set.concludes_lists),
    ]
    computes_terms = rule_set.premises.computes_terms or rule_set.concludes_lists
    return Translation([*rules, *support], computes_terms=computes_terms)


@cache
def _support() -> tuple[Rule, ...]:
    source = resources.files(__package__).joinpath("support.lp").read_text(encoding="utf-8")
    return lp.read_rules(source, "n3/support.lp").rules


def _plain(rule: N3Rule, goals: Sequence[Goal]) -> list[Rule]:
    """A short way for the commonest rule: it has no built-in, list, new node or finding."""
    body, known = [], set[Term]()
    for goal in goals:
        if not (terms := isinstance(goal, Triple) and _terms(goal)):
            return []
        body.append(Atom(TRIPLE, terms))
        known.update(x for x in terms if type(x) is Variable)
    rules, literals = [], tuple(body)
    for triple in rule.head or ():
        if not (terms := _terms(triple)) or any(
            type(x) is Variable and x not in known for x in terms
        ):
            return []
        rules.append(Rule(Atom("triple", (_MODEL, *terms)), literals, rule.origin))
    return rules


def _terms(triple: Triple) -> tuple[Term, ...] | None:
    nodes = triple[:3]
    return None if Collection in map(type, nodes) else cast(tuple[Term, ...], nodes)


class _RuleSet:
    def __init__(self, analysis: Analysis, names: Names) -> None:
        self.premises = Premises(analysis, names)
        self.concludes_lists = False
        self._analysis = analysis
        self._sentences: dict[str, list[str]] = {}

    def add(self, rule: N3Rule, goals: Sequence[Goal], head: Sequence[Triple] | None) -> None:
        if not self._analysis.has_backward_rules and (plain := _plain(rule, goals)):
            self.premises.rules += plain
            return
        try:
            self._add(rule, goals, head)
        except RecursionError:
            rule.place.refuse(f"the rules that this one calls are {TOO_DEEP}")

    def _add(self, rule: N3Rule, goals: Sequence[Goal], head: Sequence[Triple] | None) -> None:
        results = [x.subject for x in head or () if (x.predicate, x.object) == (TYPE, _RESULT)]
        results = [x for x in results if isinstance(x, Variable) and x.name.startswith(BLANK)]
        # If calls shared a procedure, one that follows a negation could precede it too.
        caller = rule.place if self._analysis.has_scopes else None
        body, site = Body(), Site(rule.origin, rule.place, caller)
        used = list(variables_in(*(node for triple in head or () for node in triple.nodes)))
        self.premises.add(body, goals, site, used)
        if head is None:
            self._fuse(body, rule, site)
            return
        triples = [triple for triple in head if triple.subject not in results]
        self.premises.existentials(body, triples, site)
        for triple in triples:
            self._triple(body, triple, goals, site, is_backward=rule.is_backward)
        for result in results:
            self._result(body, [triple for triple in head if triple.subject == result], site)

    def _triple(
        self, body: Body, triple: Triple, goals: Sequence[Goal], site: Site, *, is_backward: bool
    ) -> None:
        known = len(body.literals)
        terms = tuple(map(body.plain, triple.nodes))
        if body.computed:
            site = site._replace(is_recursive=self._analysis.is_recursive(triple, goals))
        head = Atom(PROVED, terms) if is_backward else Atom("triple", (_MODEL, *terms))
        self.premises.conclude(head, body, site.proving if is_backward else site)
        for term in filter(body.lists.__contains__, terms):
            self.premises.conclude(Atom(_LIST, (term,)), body, site)
            self.concludes_lists = True
        del body.literals[known:]

    def _fuse(self, body: Body, rule: N3Rule, site: Site) -> None:
        """The focus is ?this, or else the first variable. The other variables are the details."""
        nodes = [node for triple in rule.body for node in triple.nodes]
        named = [x for x in dict.fromkeys(variables_in(*nodes)) if x in body.values]
        named.sort(key=lambda variable: (variable.name != "This", variable.name[0] == "_"))
        constant = next((node for node in nodes if isinstance(node, Rdf)), text(site.rule.name))
        details = [body.term(x) for x in named[1:] if x.name[0] != "_"]
        self._report("violation", body.term(named[0]) if named else constant, details, body, site)

    def _result(self, body: Body, triples: Sequence[Triple], site: Site) -> None:
        """A blank node that is a sh:ValidationResult is reported, and not added to the model."""
        self.premises.existentials(body, [x._replace(subject=TYPE) for x in triples], site)
        stated: dict[Node, Node] = {x.predicate: x.object for x in reversed(triples)}
        if _FOCUS not in stated:
            site.place.refuse("a sh:ValidationResult needs a sh:focusNode.")
        severity, source = stated.get(_SEVERITY, _VIOLATION), stated.get(_SOURCE)
        if not isinstance(severity, Rdf):
            site.place.refuse("sh:resultSeverity must be sh:Violation, sh:Warning or sh:Info.")
        origin, taken, known = site.rule, {TYPE, _FOCUS, _SEVERITY}, len(body.literals)
        if isinstance(source, Rdf):
            name = re.split("[#/]", ntriples.plain_text(source.text))[-1] or origin.name
            origin, taken = replace(origin, name=name), taken | {_SOURCE}
        details: list[Term] = []
        if isinstance(message := stated.get(_MESSAGE), Rdf):
            origin = replace(origin, sentence=ntriples.plain_text(message.text))
        elif message:
            if (term := body.term(message)) != MESSAGE:
                if MESSAGE in body.values:
                    site.place.refuse("?message must be the sh:resultMessage, or be renamed.")
                body.literals.append(Comparison(MESSAGE, "=", term))
            details.append(MESSAGE)
        details += (body.plain(x.object) for x in triples if x.predicate not in {*taken, _MESSAGE})
        verdict = "violation" if severity == _VIOLATION else "warning"
        self._report(verdict, body.plain(stated[_FOCUS]), details, body, site._replace(rule=origin))
        del body.literals[known:]

    def _report(
        self, verdict: str, focus: Term, details: Sequence[Term], body: Body, site: Site
    ) -> None:
        # A check has one sentence, so a second one under the same name gets a number.
        name, sentence = site.rule.name or "", site.rule.sentence
        said = self._sentences.setdefault(name, [])
        said += [sentence] * (sentence not in said)
        name = f"{name}-{number + 1}" if (number := said.index(sentence)) else name
        head = Atom(verdict, (text(name), focus, Compound("", tuple(details))))
        self.premises.conclude(head, body, site._replace(rule=replace(site.rule, name=name)))
