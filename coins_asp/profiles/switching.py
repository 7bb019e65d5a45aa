"""Switching rules on and off by name."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from coins_translator.errors import did_you_mean
from coins_translator.language import Rule
from coins_translator.sparql.translated import Rounds

from ..errors import ProfileError
from .built_in import catalogue_of, load_manifest, profile_names, regime_names
from .profile import Profile, key_of, names_of


def switched(profile: Profile, with_rules: Sequence[str], without_rules: Sequence[str]) -> Profile:
    """Of the built-in rules, those stay that the manifest lists or that are switched on."""
    manifest, file = profile.manifest, profile.file
    references = (x.reference for bundle in (file.bundles if file else ()) for x in bundle.entries)
    known = names_of(profile.all_rules) | {name.casefold(): name for name in references}
    published = {rule.casefold() for rule in manifest.rules}
    aliases = {alias.casefold(): rule.casefold() for alias, rule in manifest.aliases.items()}

    def resolve(wanted: str, *, is_on: bool) -> str:
        key = wanted.casefold()
        if key in aliases and (is_on or key not in known):
            return aliases[key]
        if key not in known:
            hint = _where_to_find(key) or did_you_mean(wanted, known.values())
            raise ProfileError(
                f"unknown rule {wanted}.{hint} `coins-asp profiles` lists the rules."
            )
        return key

    added = {resolve(rule, is_on=False) for rule in with_rules}
    removed = {resolve(rule, is_on=True) for rule in without_rules}
    if both := sorted(added & removed):
        raise ProfileError(f"the rule {known[both[0]]} is switched both on and off.")
    chosen = (published | added.difference(names_of(profile.own_rules))) - removed

    def kept(rules: Iterable[Rule]) -> tuple[Rule, ...]:
        return tuple(rule for rule in rules if key_of(rule) not in removed)

    own = kept(profile.own_rules)
    built_in = profile.rules[: len(profile.rules) - len(profile.own_rules)]
    steps = (tuple(filter(None, map(kept, rounds.steps))) for rounds in profile.sparql.rounds)
    return replace(
        profile,
        rules=(*(rule for rule in built_in if not key_of(rule) or key_of(rule) in chosen), *own),
        own_rules=own,
        sparql=replace(profile.sparql, rounds=[Rounds(each) for each in steps if each]),
        file=file and file.without(removed),
        changes=(
            *profile.changes,
            *(f"with {known[key]}" for key in sorted(added - published)),
            *(f"without {known[key]}" for key in sorted(removed)),
        ),
    )


def _where_to_find(key: str) -> str:
    """For a rule that only another profile, or a regime, has."""
    for option, names in (("--profile", profile_names()), ("--entail", regime_names())):
        for name in names:
            if key in names_of(catalogue_of(load_manifest(name))):
                return f" It comes with {option} {name}."
    return ""
