"""A why-not explanation shows the rules that come nearest to a triple that does not follow."""

from collections.abc import Iterator
from itertools import islice

from coins_translator.language import Atom, Node, Rdf, Rule, Tag, Term, variables, walk
from coins_translator.ntriples import OWL, RDF, RDFS

from .failures import Failure
from .snapshots import is_inference
from .steps import Prover
from .unfolding import Condition

MOST_RULES = 4
MOST_FOR_A_RULE = 3
_LIBRARY = Tag("library")


def nearest(prover: Prover, goal: Atom) -> list[tuple[Rule, Failure]]:
    """Best are instances that lack one premise and state the others; then those that infer them.

    A rule that is written for this very predicate is shown even if it lacks more.
    """
    failures = prover.failures(None)
    conditions = [
        (rule, condition)
        for rule in filter(is_inference, prover.snapshots.profile.all_rules)
        for body in failures.unfolder.bodies(goal, [rule])
        for condition in failures.unfolder.alternatives(body)
    ]
    conditions.sort(key=lambda pair: not _is_specific(pair[0]))
    found: dict[object, dict[object, tuple[Rule, Failure]]] = {}

    def keep(rule: Rule, candidates: Iterator[Failure]) -> None:
        useful = (x for x in candidates if _is_useful(x, goal))
        for failure in islice(useful, 4 * MOST_FOR_A_RULE):
            own = found.setdefault(rule.origin.name or rule.origin, {})
            key = _triple(failure) or failure.failed
            if key not in own or _LIBRARY in walk(own[key][1].failed):
                own[key] = rule, failure

    def furthest(condition: Condition) -> Iterator[Failure]:
        return (x for x in failures.of(condition) if not failures.unfolder.is_structural(x.failed))

    for among in (prover.snapshots.at(None, False), failures.tables):
        for rule, condition in () if found else conditions:
            keep(rule, failures.lacking_one(condition, among))
    near = set(found)
    for rule, condition in conditions:
        is_new = (rule.origin.name or rule.origin) not in near
        if is_new and _is_specific(rule) and not (near and _is_for_all(rule)):
            keep(rule, furthest(condition))

    def distance(pair: tuple[Rule, Failure]) -> int:
        unnamed = filter(_is_blank, walk(pair[1].failed))
        return len([*variables(pair[1].failed), *unnamed])

    groups = [sorted(own.values(), key=distance) for own in found.values()]
    groups.sort(
        key=lambda own: (not _is_specific(own[0][0]), _is_for_all(own[0][0]), distance(own[0]))
    )
    return [pair for own in groups[:MOST_RULES] for pair in own[:MOST_FOR_A_RULE]]


def _is_specific(rule: Rule) -> bool:
    return isinstance(rule.head.arguments[2], Rdf)


def _is_for_all(rule: Rule) -> bool:
    """Whether its head names nothing but RDF, RDFS and OWL, as those of many rules do."""
    named = (term.text for term in rule.head.arguments if isinstance(term, Rdf))
    return all(text[1:].startswith((RDF, RDFS, OWL)) for text in named)


def _is_useful(failure: Failure, goal: Atom) -> bool:
    """Not the goal itself, and not a part that some other blank node or list happens to lack."""
    if (triple := _triple(failure)) is None:
        return True
    subject, predicate, value = triple
    own = (subject,) if predicate == Rdf(f"<{RDF}type>") else (subject, value)
    return triple != goal.arguments[1:] and all(
        x in goal.arguments or not _is_blank(x) for x in own
    )


def _is_blank(node: Node) -> bool:
    return isinstance(node, Rdf) and node.text[0] == "_"


def _triple(failure: Failure) -> tuple[Term, ...] | None:
    match failure.failed:
        case Atom("triple" | "stated", (_, *triple)):
            return tuple(triple)
    return None
