"""The rules and manifests in coins_rules."""

import tomllib
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path

from coins_translator.errors import did_you_mean
from coins_translator.language import Rule

from ..errors import ProfileError
from .manifest import Manifest, key_of, names_of

DEFAULT_PROFILE = "lite"
TABLE_PROFILE = "quality"
"""It checks the triples of a CSV table, so it is not listed with the others."""
COMMON_FILES = (
    "definitions.lp",
    "schema.lp",
    "data.lp",
    "equality.lp",
    "cardinality.lp",
    "checks.lp",
    "restrictions.lp",
    "vocabulary/test.lp",
    "related.lp",
    "questions.lp",
)
"""What every profile can choose from. A manifest's own files replace rules of the same name."""
_FOLDER = Path(import_module("coins_rules").__path__[0])


def profile_names() -> list[str]:
    """The default and its relatives come first."""
    names = _manifests_in("profiles")
    return sorted(names, key=lambda name: (not name.startswith(DEFAULT_PROFILE), name))


def regime_names() -> list[str]:
    """The entailment regimes. Each can also stand where a profile can."""
    return sorted(_manifests_in("entailment"), reverse=True)


def is_built_in(name: str) -> bool:
    return name in (TABLE_PROFILE, *profile_names(), *regime_names())


def _manifests_in(folder: str) -> list[str]:
    files = (file.name for file in (_FOLDER / folder).iterdir())
    return [file.removesuffix(".toml") for file in files if file.endswith(".toml")]


def read_data(file: str) -> str:
    return (_FOLDER / file).read_text(encoding="utf-8")


def load_manifest(name: str) -> Manifest:
    if name == TABLE_PROFILE:
        return Manifest(name, **tomllib.loads(read_data("quality/profile.toml")))
    profiles = profile_names()
    if name not in profiles and name not in (regimes := regime_names()):
        raise ProfileError(
            f"unknown profile {name}.{did_you_mean(name, [*profiles, *regimes])} The profiles are "
            f"{', '.join(profiles)}; the entailment regimes are {', '.join(regimes)}."
        )
    table = tomllib.loads(
        read_data(f"{'profiles' if name in profiles else 'entailment'}/{name}.toml")
    )
    if parent := table.pop("extends", None):
        base = load_manifest(parent)
        table |= {"files": [*base.files, *table["files"]], "rules": [*base.rules, *table["rules"]]}
        return replace(base, name=name, **table)
    return Manifest(name, **table)


def catalogue_of(manifest: Manifest) -> list[Rule]:
    """All the rules that a manifest can select."""
    layout = [f"graphs/{manifest.graphs}.lp"] if manifest.graphs else []
    specific = [rule for file in (*layout, *manifest.files) for rule in rules_in(file)]
    replaced = names_of(specific)
    common = (rule for file in COMMON_FILES for rule in rules_in(file))
    return [*(rule for rule in common if key_of(rule) not in replaced), *specific]


@cache
def rules_in(file: str) -> tuple[Rule, ...]:
    from coins_translator import lp

    rules = lp.read_rules(read_data(file), f"rules/{file}").rules
    return tuple(replace(x, origin=replace(x.origin, is_built_in=True)) for x in rules)
