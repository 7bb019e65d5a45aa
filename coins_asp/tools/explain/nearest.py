"""For a triple that does not follow: the rules that come nearest to it."""

from collections.abc import Iterator
from itertools import islice

from coins_translator.language import Atom, Node, Rdf, Rule, Tag, Term, variables, walk
from coins_translator.ntriples import OWL, RDF, RDFS

from .misses import Miss
from .moments import is_inference
from .steps import Prover
from .unfolding import Condition

MOST_RULES = 4
MOST_FOR_A_RULE = 3
_LIBRARY = Tag("library")


def nearest(prover: Prover, goal: Atom) -> list[tuple[Rule, Miss]]:
    """Best are instances that lack one premise and state the others; then those that infer them.

    A rule that is written for this very predicate is shown even if it lacks more.
    """
    misses = prover.misses(None)
    conditions = [
        (rule, condition)
        for rule in filter(is_inference, prover.moments.profile.all_rules)
        for body in misses.unfolder.bodies(goal, [rule])
        for condition in misses.unfolder.alternatives(body)
    ]
    conditions.sort(key=lambda pair: not _is_specific(pair[0]))
    found: dict[object, dict[object, tuple[Rule, Miss]]] = {}

    def keep(rule: Rule, candidates: Iterator[Miss]) -> None:
        useful = (x for x in candidates if _is_useful(x, goal))
        for miss in islice(useful, 4 * MOST_FOR_A_RULE):
            own = found.setdefault(rule.origin.name or rule.origin, {})
            key = _triple(miss) or miss.failed
            if key not in own or _LIBRARY in walk(own[key][1].failed):
                own[key] = rule, miss

    def furthest(condition: Condition) -> Iterator[Miss]:
        return (x for x in misses.of(condition) if not misses.unfolder.is_structural(x.failed))

    for among in (prover.moments.at(None, False), misses.tables):
        for rule, condition in () if found else conditions:
            keep(rule, misses.lacking_one(condition, among))
    near = set(found)
    for rule, condition in conditions:
        is_new = (rule.origin.name or rule.origin) not in near
        if is_new and _is_specific(rule) and not (near and _is_for_all(rule)):
            keep(rule, furthest(condition))

    def distance(pair: tuple[Rule, Miss]) -> int:
        unnamed = filter(_is_blank, walk(pair[1].failed))
        return len([*variables(pair[1].failed), *unnamed])

    groups = [sorted(own.values(), key=distance) for own in found.values()]
    groups.sort(key=lambda own: (not _is_specific(own[0][0]), distance(own[0])))
    return [pair for own in groups[:MOST_RULES] for pair in own[:MOST_FOR_A_RULE]]


def _is_specific(rule: Rule) -> bool:
    return isinstance(rule.head.arguments[2], Rdf)


def _is_for_all(rule: Rule) -> bool:
    """Whether its head names nothing but RDF, RDFS and OWL, as those of many rules do."""
    named = (term.text for term in rule.head.arguments if isinstance(term, Rdf))
    return all(text[1:].startswith((RDF, RDFS, OWL)) for text in named)


def _is_useful(miss: Miss, goal: Atom) -> bool:
    """Not the goal itself, and not a part that some other blank node or list happens to lack."""
    if (triple := _triple(miss)) is None:
        return True
    subject, predicate, value = triple
    own = (subject,) if predicate == Rdf(f"<{RDF}type>") else (subject, value)
    return triple != goal.arguments[1:] and all(
        x in goal.arguments or not _is_blank(x) for x in own
    )


def _is_blank(node: Node) -> bool:
    return isinstance(node, Rdf) and node.text[0] == "_"


def _triple(miss: Miss) -> tuple[Term, ...] | None:
    match miss.failed:
        case Atom("triple" | "stated", (_, *triple)):
            return tuple(triple)
    return None
