"""What the rules of a profile look at."""

from coins_translator.language import Rule, atoms, by_head, constants
from coins_translator.ntriples import OWL

from ...engine.signature import VERDICTS
from ...profiles import Profile


class Reach:
    """The predicates, rule names and RDF terms on which the findings of a profile depend."""

    def __init__(self, profile: Profile) -> None:
        defining, rules = by_head(profile.all_rules), list[Rule]()
        self.predicates, waiting = set(VERDICTS), sorted(VERDICTS)
        while waiting:
            rules += (own := defining.get(waiting.pop(), ()))
            new = {atom.predicate for rule in own for atom in atoms(rule.body)} - self.predicates
            self.predicates |= new
            waiting += sorted(new)
        self.names = {rule.origin.name for rule in rules}
        users = (*profile.own.all_rules, *profile.round_rules, *profile.for_data)
        self.own_terms = {x.text for x in constants(users)}
        """Those of the user's rules, shapes and constraints."""
        self.written = [rule for rule in users if not rule.origin.is_built_in]
        """The rules that stand in the user's files."""
        built_in = [rule for rule in profile.built_in if rule.head.predicate in self.predicates]
        self.terms = {x.text for x in constants(built_in)}.union(self.own_terms)

        manifest = profile.manifest
        self.checks_by_ontology = manifest.needs_ontology or (manifest.generalises and not users)
        """Whether the checks come from an ontology, rather than from shapes or rules alone."""
        inference = (x for x in built_in if x.origin.name and x.head.predicate == "triple")
        self.uses_ontology = self.checks_by_ontology or any(
            x.text.startswith(OWL, 1) for x in constants(inference)
        )
        """Whether they do, or else rest on inference with OWL."""
