"""The refusal of rules on which a search cannot give an exact answer."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from coins_translator.dependencies import components, nonmonotone_reads, stages
from coins_translator.errors import RuleError
from coins_translator.language import Atom, Rdf, Rule, Term, atoms, columns
from coins_translator.passes import plan
from coins_translator.passes.prune import prune
from coins_translator.passes.specialise import specialise
from coins_translator.program import Program

from ...engine.facts import Facts
from ...engine.signature import SPLIT_COLUMNS
from ...errors import ProfileError
from ...profiles import Profile
from .programs import needed, prepared
from .space import Space, dataset_of

_OUTPUTS = {"violation": 3, "triple": 4}
_ABOUT_FILES = ("owl_use", "defines")


def check_searchable(profile: Profile, checks: Collection[str] | None, space: Space) -> None:
    rules = needed(profile.rules, _OUTPUTS, checks)
    for rule in rules:
        for name in (x.predicate for x in atoms(rule.body) if x.predicate in _ABOUT_FILES):
            raise ProfileError(f"{rule.origin}: {name} speaks of files, and a search has none.")
    everything = dataset_of(space.candidates())
    is_extended = len(prepared(everything, profile).dataset.documents) > len(everything.documents)
    if is_extended or profile.specialised_to(everything).for_data != profile.for_data:
        raise ProfileError(
            f"{profile.title} brings axioms of its own, or has rules that depend on how a graph "
            "defines its classes. A search cannot cover that: give an INPUT."
        )
    try:
        stages(rules)
    except RuleError:
        # As in a run, it is judged per graph and RDF predicate.
        facts = Facts(everything, rules, _OUTPUTS)
        shown = {name: Atom(name, columns(arity)) for name, arity in _OUTPUTS.items()}
        program = Program(tuple(rules), facts.inputs, shown, SPLIT_COLUMNS)
        planned = plan(program, facts, (prune, specialise)).rules
        try:
            stages(planned)
        except RuleError as error:
            if not _is_locally_stratified(planned):
                raise ProfileError(f"on some graphs within the bound, {error}") from None


def _is_locally_stratified(rules: Sequence[Rule]) -> bool:
    """Whether no cycle passes through negation, if an atom reads only heads that it can match."""
    numbers = defaultdict(list)
    for number, rule in enumerate(rules):
        numbers[rule.head.predicate].append(number)

    def clashes(a: Term, b: Term) -> bool:
        return isinstance(a, Rdf) and isinstance(b, Rdf) and a != b

    def writers(read: Iterable[Atom]) -> list[str]:
        pairs = ((atom, n) for atom in read for n in numbers[atom.predicate])
        return [
            str(n) for x, n in pairs if not any(map(clashes, x.arguments, rules[n].head.arguments))
        ]

    graph = {str(number): writers(atoms(rule.body)) for number, rule in enumerate(rules)}
    return not any(
        set(group).intersection(writers(nonmonotone_reads(rules[int(number)])))
        for group in components(graph)
        for number in group
    )
