"""What a set of Notation3 rules concludes: triples of the model, and violations.

Before:  { ?x :age ?a. ?a math:greaterThan 64 } => { ?x a :Senior }.
After:   triple(model, X, "rdf:type", ":Senior") :- any_triple(X, ":age", A), @greaterThan(A, 64).
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib import resources
from itertools import chain

from .. import lp, ntriples
from ..calls import text
from ..families import FEWEST, Family, is_placeholder, placeholder
from ..language import (
    Atom,
    Comparison,
    Compound,
    Operation,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
    constants,
    walk,
)
from ..nesting import TOO_DEEP
from ..repetition import Alike
from ..rewriting import Names
from ..translation import Translation
from .analysis import Analysis
from .bodies import Body
from .goals import Goal, is_universal
from .premises import PROVED, Premises, Site, marks
from .syntax import (
    BLANK,
    SHACL,
    TYPE,
    Collection,
    Formula,
    N3Rule,
    Node,
    RuleFile,
    Triple,
    variables_in,
)

MESSAGE = Variable("Message")
"""The detail of a finding that holds a message which its rule computes."""

_RESULT, _FOCUS, _MESSAGE, _SEVERITY, _SOURCE, _VIOLATION = (
    Rdf(f"<{SHACL}{name}>")
    for name in (
        *("ValidationResult", "focusNode", "resultMessage"),
        *("resultSeverity", "sourceShape", "Violation"),
    )
)
_ON_LITERALS = ("@n3_math_", "@n3_string_", "@n3_time_", "@n3_crypto_")
_ON_LISTS_TOO = ("@n3_math_memberCount", "@n3_string_join")
_MODEL, _LIST = Tag("model"), "n3_list"


def translate(files: Sequence[RuleFile], names: Names) -> Translation:
    analysis, alike = _analysed(files)
    rule_set = _RuleSet(analysis, names)
    own = ((rule, goals, rule.head) for rule, goals in analysis.forward)
    rules, families = rule_set.premises.rules, list[Family]()
    for rule, goals, head in (*own, *((x.rule, x.goals, (x.head,)) for x in analysis.bottom_up)):
        known = len(rules)
        rule_set.add(rule, goals, head)
        if id(rule) in alike:
            families += (_family(x, alike[id(rule)]) for x in rules[known:])
            del rules[known:]
    support = [
        *(x for x in _support() if x.head.predicate == PROVED and analysis.proved),
        *(x for x in _support() if x.head.predicate != PROVED and rule_set.concludes_lists),
    ]
    computes_terms = rule_set.premises.computes_terms or rule_set.concludes_lists
    return Translation([*rules, *support], computes_terms=computes_terms, families=families)


def takes_lists(translation: Translation) -> bool:
    """Whether it calls a function that may look into a list of the data."""
    nodes = (node for rule in translation.outline for node in walk(*rule.body))
    calls = {
        x.operator for x in nodes if isinstance(x, Operation) and x.operator.startswith("@n3_")
    }
    return any(not x.startswith(_ON_LITERALS) or x in _ON_LISTS_TOO for x in calls)


def _analysed(files: Sequence[RuleFile]) -> tuple[Analysis, dict[int, Alike[N3Rule]]]:
    """Also gives the rules that stand for many, by their identity. The others are spelt out."""

    def analysis_of(shared: Mapping[int, Alike[N3Rule]]) -> Analysis:
        rules: list[N3Rule] = []
        for file in files:
            more = ([x.rule] if id(x.rule) in shared else x.members() for x in file.alike)
            rules += sorted(chain(file.rules, *more), key=lambda rule: rule.place.line)
        return Analysis(rules)

    shared = {id(x.rule): x for file in files for x in file.alike if _is_uniform(x)}
    while True:
        analysis = analysis_of(shared)
        if not (unfit := [key for key, x in shared.items() if _hangs_on_constants(x, analysis)]):
            return analysis, shared
        for key in unfit:
            del shared[key]


def _hangs_on_constants(alike: Alike[N3Rule], analysis: Analysis) -> bool:
    """Constants decide which clause answers a goal, and verbs which values are held to a limit."""
    rule = alike.rule
    if not (rule.body or rule.is_backward):
        return False
    verbs = {x.predicate for x in (*rule.body, *(rule.head or ()))}
    if any(map(is_placeholder, verbs)):
        return bool(analysis.demanded) or analysis.has_functions
    return not verbs.isdisjoint(analysis.demanded)


def _is_uniform(alike: Alike[N3Rule]) -> bool:
    """Whether they are many, and need neither helper predicates nor names that they state."""
    rule = alike.rule
    nodes = [node for triple in (*rule.body, *(rule.head or ())) for node in triple.nodes]
    for node in nodes:
        nodes += node.members if isinstance(node, Collection) else ()
    is_simple = not any(isinstance(node, Formula) or node == _RESULT for node in nodes)
    return is_simple and len(alike.starts) >= FEWEST


def _family(rule: Rule, alike: Alike[N3Rule]) -> Family:
    """The name of a check, and the marks of a new node, are columns too."""
    (file, lines, names, _), more = alike.origins, {}
    if rule.head.predicate == "violation":
        more[name := placeholder(-1, '""')] = [ntriples.literal(x or "") for x in names]
        rule = replace(rule, head=Atom("violation", (name, *rule.head.arguments[1:])))
    if not set(own := marks(file, lines[0])).isdisjoint(constants([rule])):
        each = zip(*(marks(file, line) for line in lines), strict=True)
        more |= {mark: [x.text for x in column] for mark, column in zip(own, each, strict=True)}
    return alike.family(rule, more)


@cache
def _support() -> tuple[Rule, ...]:
    source = resources.files(__package__).joinpath("support.lp").read_text(encoding="utf-8")
    return lp.read_rules(source, "n3/support.lp").rules


class _RuleSet:
    def __init__(self, analysis: Analysis, names: Names) -> None:
        self.premises = Premises(analysis, names)
        self.concludes_lists = False
        self._analysis = analysis
        self._sentences: dict[str, list[str]] = {}

    def add(self, rule: N3Rule, goals: Sequence[Goal], head: Sequence[Triple] | None) -> None:
        try:
            self._add(rule, goals, head)
        except RecursionError:
            rule.place.refuse(f"the rules that this one calls are {TOO_DEEP}")

    def _add(self, rule: N3Rule, goals: Sequence[Goal], head: Sequence[Triple] | None) -> None:
        results = [x.subject for x in head or () if (x.predicate, x.object) == (TYPE, _RESULT)]
        results = [x for x in results if isinstance(x, Variable) and x.name.startswith(BLANK)]
        # If calls shared a procedure, one that follows a negation could precede it too.
        caller = rule.place if self._analysis.has_scopes else None
        origin = replace(rule.origin, is_universal=True) if is_universal(goals) else rule.origin
        body, site = Body(), Site(origin, rule.place, caller)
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
