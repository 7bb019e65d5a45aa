"""Profiles: the rules in coins_rules that a manifest selects, and the user's own."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib import resources
from pathlib import Path

from coins_translator import lp
from coins_translator.errors import RuleError, did_you_mean
from coins_translator.language import Rule

from .engine.signature import EXTENSIBLE, FUNCTIONS, INPUTS, VERDICTS
from .errors import InputError, ProfileError
from .findings import ContainerFinding
from .reading.archive import read_file
from .reading.text import recode

DEFAULT_PROFILE = "lite"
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


@dataclass(frozen=True)
class Manifest:
    name: str
    title: str
    version: str
    description: str
    files: Sequence[str]
    rules: Sequence[str]
    forbids_axioms_in_model: bool = False
    aliases: Mapping[str, str] = field(default_factory=dict)
    bindings: Mapping[str, Mapping[str, str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Profile:
    manifest: Manifest
    rules: tuple[Rule, ...]
    own_rules: tuple[Rule, ...] = ()
    """Those of the rules that the user wrote."""
    prefixes: Mapping[str, str] = field(default_factory=dict)
    changes: tuple[str, ...] = ()
    """How it differs from the profile as published."""
    warnings: tuple[ContainerFinding, ...] = ()
    """About how the user's files had to be read."""

    @property
    def title(self) -> str:
        return ", ".join((self.manifest.title, *self.changes))

    def binding_positions(self, rule: str, names: Sequence[str]) -> dict[str, int]:
        """What a check's findings report: each name, with its position in `Finding.terms`."""
        own = {name: position for position, name in enumerate(names, 1)}
        if (row := self.manifest.bindings.get(rule)) is None:
            return own
        own = {"focus": 0, **own}
        return {theirs: own[ours] for theirs, ours in row.items() if ours in own}

    def named_rules(self) -> dict[str, Rule]:
        """The first rule of each name, those of the manifest in its order."""
        first = {r.origin.name: r for r in reversed(self.rules) if r.head.predicate != "related"}
        names = (*self.manifest.rules, *(rule.origin.name for rule in self.rules))
        return {name: first[name] for name in names if name and name in first}

    @property
    def has_checks(self) -> bool:
        built_in = (rule for rule in self.rules if rule.origin.name)
        return any(rule.head.predicate in VERDICTS for rule in (*built_in, *self.own_rules))


def profile_names() -> list[str]:
    """The default and its relatives come first."""
    files = (file.name for file in (resources.files("coins_rules") / "profiles").iterdir())
    names = (file.removesuffix(".toml") for file in files if file.endswith(".toml"))
    return sorted(names, key=lambda name: (not name.startswith(DEFAULT_PROFILE), name))


def read_data(file: str) -> str:
    return resources.files("coins_rules").joinpath(file).read_text(encoding="utf-8")


def load_manifest(name: str) -> Manifest:
    if name not in (known := profile_names()):
        hint = did_you_mean(name, known)
        raise ProfileError(f"unknown profile {name}.{hint} The profiles are {', '.join(known)}.")
    table = tomllib.loads(read_data(f"profiles/{name}.toml"))
    if parent := table.pop("extends", None):
        base = load_manifest(parent)
        table |= {"files": [*base.files, *table["files"]], "rules": [*base.rules, *table["rules"]]}
        return replace(base, name=name, **table)
    return Manifest(name, **table)


def load_profile(
    name: str = DEFAULT_PROFILE,
    with_rules: Sequence[str] = (),
    without_rules: Sequence[str] = (),
    rule_files: Sequence[Path] = (),
) -> Profile:
    manifest = load_manifest(name)
    catalogue = _catalogue(manifest)
    warnings: list[ContainerFinding] = []
    files = [_read_user_rules(path, warnings) for path in rule_files]
    try:
        own = lp.link(catalogue, files, inputs=INPUTS, extensible=EXTENSIBLE, functions=FUNCTIONS)
    except RuleError as error:
        raise ProfileError(str(error)) from None

    known = _names([*catalogue, *own])
    published = {rule.casefold() for rule in manifest.rules}
    aliases = {alias.casefold(): rule.casefold() for alias, rule in manifest.aliases.items()}

    def resolve(wanted: str, *, is_on: bool) -> str:
        key = wanted.casefold()
        if key in aliases and (is_on or key not in known):
            return aliases[key]
        if key not in known:
            hint = did_you_mean(wanted, known.values())
            raise ProfileError(
                f"unknown rule {wanted}.{hint} `coins-asp profiles` lists the rules."
            )
        return key

    added = {resolve(rule, is_on=False) for rule in with_rules}
    removed = {resolve(rule, is_on=True) for rule in without_rules}
    if both := sorted(added & removed):
        raise ProfileError(f"the rule {known[both[0]]} is switched both on and off.")
    chosen = (published | added) - removed
    own = [rule for rule in own if _key(rule) not in removed]
    return Profile(
        manifest,
        (*(rule for rule in catalogue if not _key(rule) or _key(rule) in chosen), *own),
        tuple(own),
        {prefix: iri for file in files for prefix, iri in file.prefixes.items()},
        (
            *(f"with {known[key]}" for key in sorted(added - published)),
            *(f"without {known[key]}" for key in sorted(removed)),
            *(f"with {path}" for path in rule_files),
        ),
        tuple(warnings),
    )


def _catalogue(manifest: Manifest) -> list[Rule]:
    specific = [rule for file in manifest.files for rule in _built_in(file)]
    replaced = _names(specific)
    common = (rule for file in COMMON_FILES for rule in _built_in(file))
    return [*(rule for rule in common if _key(rule) not in replaced), *specific]


@cache
def _built_in(file: str) -> tuple[Rule, ...]:
    return lp.read_rules(read_data(file), f"rules/{file}").rules


def _read_user_rules(path: Path, warnings: list[ContainerFinding]) -> lp.RuleFile:
    if path.suffix.lower() in (".rq", ".ru", ".rules"):
        raise ProfileError(f"{path}: only rules in clingo's language (.lp) can be read.")
    try:
        utf8, guesses = recode(read_file(path), str(path))
        file = lp.read_rules(utf8.decode(), str(path))
    except (RuleError, InputError) as error:
        raise ProfileError(str(error)) from None
    if not file.rules and not file.declared:
        raise ProfileError(f"{path}: the file holds no rules.")
    warnings += guesses
    return file


def _key(rule: Rule) -> str:
    return (rule.origin.name or "").casefold()


def _names(rules: Iterable[Rule]) -> dict[str, str]:
    return {_key(rule): rule.origin.name for rule in rules if rule.origin.name}
