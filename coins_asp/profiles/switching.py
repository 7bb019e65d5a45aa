"""Switching rules on and off by name."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from coins_translator.errors import did_you_mean
from coins_translator.language import Rule

from ..errors import ProfileError
from ..messages import Message
from .built_in import catalogue_of, load_manifest, profile_names, regime_names
from .manifest import key_of, names_of
from .profile import Profile

_RESPELLING = ("rdfD3", "dt-eq")
"""With these, whatever has the value 1 has 1.0 too, which breaks checks on counts and datatypes."""
_ON_LITERALS = ("rdfD1", "dt-type2", "dt-ill-formed", "dt-not-type", "dt-disjoint")
"""The types of literals, and the checks on them, which shapes and constraints replace."""


def without_respelling(profile: Profile) -> Profile:
    """With those rules of a regime off that checks on literals as they are written cannot have."""
    manifest = profile.manifest
    off = (*_RESPELLING, *_ON_LITERALS) if manifest.name == "none" else _RESPELLING
    rules = [name for name in manifest.rules if name not in off]
    return replace(profile, manifest=replace(manifest, rules=rules))


def switched(profile: Profile, with_rules: Sequence[str], without_rules: Sequence[str]) -> Profile:
    """Of the built-in rules, those stay that the manifest lists or that are switched on."""
    manifest = profile.manifest
    if with_rules or without_rules:
        profile = replace(
            profile, own=replace(profile.own, rules=profile.own.all_rules, families=[])
        )
    references = (name for each in profile.rule_sets for name in each.rule_names())
    named = profile.all_rules if with_rules or without_rules else ()
    known = names_of(named) | {name.casefold(): name for name in references}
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
    chosen = (published | added.difference(names_of(profile.own.rules))) - removed

    def kept(rules: Iterable[Rule]) -> tuple[Rule, ...]:
        return tuple(rule for rule in rules if key_of(rule) not in removed)

    left = (replace(x, steps=tuple(filter(None, map(kept, x.steps)))) for x in profile.own.rounds)
    rounds = [each for each in left if each.steps]
    return replace(
        profile,
        built_in=tuple(x for x in profile.built_in if not key_of(x) or key_of(x) in chosen),
        own=replace(profile.own, rules=list(kept(profile.own.rules)), rounds=rounds),
        switched_off=frozenset(removed),
        changes=(
            *profile.changes,
            *(Message("profile.with", rule=known[key]) for key in sorted(added - published)),
            *(Message("profile.without", rule=known[key]) for key in sorted(removed)),
        ),
    )


def _where_to_find(key: str) -> str:
    """For a rule that only another profile, or a regime, has."""
    for option, names in (("--profile", profile_names()), ("--entail", regime_names())):
        for name in names:
            if key in names_of(catalogue_of(load_manifest(name))):
                return f" It comes with {option} {name}."
    return ""
