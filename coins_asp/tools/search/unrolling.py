"""Loop unrolling: bundles that run round by round, written out for a fixed number of rounds.

Each step reads the graphs as the step before left them, under a predicate of their own.
`unfinished` holds if the last round still added something: then more rounds are needed.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from coins_translator.dependencies import nonmonotone_reads
from coins_translator.language import (
    Atom,
    Not,
    Operation,
    Rdf,
    Rule,
    Term,
    columns,
    constants,
    positive,
    walk,
)
from coins_translator.rewriting import map_atoms
from coins_translator.translation import Rounds
from coins_translator.unrolling import UNFINISHED, with_steps

from ...engine.signature import TERM_INPUTS
from ...profiles import Profile


def unrolled(rules: Sequence[Rule], bundles: Sequence[Rounds], count: int) -> list[Rule]:
    for number, bundle in enumerate(bundles):
        if bundle.reads_program:
            rules = with_steps(rules, bundle, count)
        else:
            rules = list(_unrolled(rules, bundle, count, f"bundle{number}"))
    return list(rules)


def without_rounds(profile: Profile, terms: Collection[str]) -> Profile:
    """The profile with its bundles as plain rules, if their order is of no account on these terms.

    That is so if each step that negates or counts triples needs a term that cannot be there.
    """
    rules, own = profile.all_rules, profile.own
    written = {x.text for x in constants(replace(rule, body=()) for rule in rules)}.union(terms)
    calls = (
        x.operator
        for rule in rules
        for x in walk(rule.head, *rule.body)
        if isinstance(x, Operation)
    )

    def can_fire(rule: Rule) -> bool:
        needs = (
            x for atom in positive(rule.body) if atom.predicate == "triple" for x in atom.arguments
        )
        return all(x.text in written for x in needs if isinstance(x, Rdf) and x.text[0] == "<")

    steps = (step for bundle in own.rounds for step in bundle.steps)
    live = [
        y for x in steps if any(can_fire(z) for z in x if z.head.predicate == "triple") for y in x
    ]
    tested = (atom.predicate for rule in live for atom in nonmonotone_reads(rule))
    is_plain = all(bundle == Rounds(bundle.steps) for bundle in own.rounds)
    if not is_plain or "@iri" in calls or not TERM_INPUTS.keys() >= set(tested):
        return profile
    return replace(profile, own=replace(own, rules=[*own.rules, *live], rounds=[]))


def _unrolled(rules: Sequence[Rule], bundle: Rounds, count: int, stem: str) -> Iterator[Rule]:
    origin = bundle.steps[0][0].origin
    now = {graph: f"{stem}_start'" for step in bundle.steps for graph in _written(step)}

    def whole(name: str, graph: Term) -> Atom:
        return Atom(name, (graph, *columns(3)))

    yield from (replace(rule, head=_version(rule.head, now)) for rule in rules)
    for lap in range(count):
        before = dict(now)
        for number, step in enumerate(bundle.steps):
            name = f"{stem}_{lap}_{number}'"
            yield from _step(step, now, name)
            for graph in _written(step):
                yield Rule(whole(name, graph), (whole(now[graph], graph),), origin)
                now[graph] = name
    for graph, name in now.items():
        yield Rule(whole("triple", graph), (whole(name, graph),), origin)
        added = whole(name, graph), Not(whole(before[graph], graph))
        yield Rule(Atom(UNFINISHED, ()), added, origin)


def _step(step: Sequence[Rule], now: Mapping[Term, str], name: str) -> Iterator[Rule]:
    helpers = {rule.head.predicate for rule in step} - {"triple"}

    def renamed(atom: Atom) -> Atom:
        is_helper = atom.predicate in helpers
        return Atom(name + atom.predicate, atom.arguments) if is_helper else _version(atom, now)

    for rule in step:
        new = map_atoms(rule, renamed)
        is_helper = rule.head.predicate in helpers
        yield new if is_helper else replace(new, head=Atom(name, rule.head.arguments))


def _written(step: Sequence[Rule]) -> list[Term]:
    return list(dict.fromkeys(x.head.arguments[0] for x in step if x.head.predicate == "triple"))


def _version(atom: Atom, now: Mapping[Term, str]) -> Atom:
    is_changing = atom.predicate == "triple" and atom.arguments[0] in now
    return Atom(now[atom.arguments[0]], atom.arguments) if is_changing else atom
