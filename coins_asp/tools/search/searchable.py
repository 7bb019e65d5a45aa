"""The refusal of rules on which a search cannot give an exact answer."""

from collections.abc import Collection

from coins_translator.dependencies import stages
from coins_translator.errors import RuleError
from coins_translator.language import Atom, atoms, columns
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
        try:
            stages(plan(program, facts, (prune, specialise)).rules)
        except RuleError as error:
            raise ProfileError(f"on some graphs within the bound, {error}") from None
