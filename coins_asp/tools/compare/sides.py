"""The two sides of a comparison, as users write them: `lite`, or `strict --entail rdfs`."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from coins_translator.errors import did_you_mean

from ...errors import ProfileError
from ...profiles import Profile, ProfileSpec
from ...profiles.spec import Name
from ...rulesets.loading import load_within
from ...runtime.process import Child
from .programs import checks_of
from .results import BOTH, Side

_OPTIONS = ("--entail", "--with-rule", "--without-rule", "--rules", "--shapes", "--strict-sparql")


@dataclass(frozen=True)
class Pair:
    profiles: Sequence[Profile]
    checks: Sequence[str] = ()
    """If there are any, only these count. They are spelt as either side spells them."""
    files: Sequence[Path] = field(default=(), compare=False)

    @property
    def titles(self) -> Mapping[Side, str]:
        return {side: profile.title for side, profile in zip(BOTH, self.profiles, strict=True)}

    @property
    def prefixes(self) -> Mapping[str, str]:
        return {name: iri for profile in self.profiles for name, iri in profile.prefixes.items()}


def load_pair(
    child: Child, sides: Sequence[Name], common: ProfileSpec, checks: Iterable[str] = ()
) -> tuple[Pair, Child]:
    """`common` holds for both sides. Also gives the limits less the time that loading took."""
    specs, profiles = [_parse(side, common) for side in sides], []
    for spec in specs:
        profile, child = load_within(child, spec)
        profiles.append(profile)
    files = [file for spec in specs for file in spec.files]
    return Pair(profiles, resolve_checks(profiles, checks), files), child


def resolve_checks(profiles: Sequence[Profile], wanted: Iterable[str]) -> list[str]:
    known = list(dict.fromkeys(name for profile in profiles for name in checks_of(profile)))
    found = []
    for name in wanted:
        if not (same := [x for x in known if x.casefold() == name.casefold()]):
            raise ProfileError(
                f"there is no check {name} to compare.{did_you_mean(name, known)} "
                "`coins-asp profiles` lists the checks."
            )
        found += same
    return list(dict.fromkeys(found))


def _parse(side: Name, spec: ProfileSpec) -> ProfileSpec:
    """A value runs up to the next option, so names and paths may have spaces and backslashes."""
    if not isinstance(side, str) or os.path.lexists(side):
        return replace(spec, profile=side)
    name, *options = re.split(r"\s+(?=--)", side.strip())
    if not name or name.startswith("--"):
        raise ProfileError(
            f"the side '{side}' must begin with a profile, as in 'lite --entail rdfs'."
        )
    for text in options:
        option, *rest = re.split(r"\s*=\s*|\s+", text, maxsplit=1)
        match option, *map(_unquoted, filter(None, rest)):
            case ("--strict-sparql",):
                spec = replace(spec, strict_sparql=True)
            case "--entail", value:
                spec = replace(spec, entail=value)
            case "--with-rule", value:
                spec = replace(spec, with_rule=(*spec.with_rule, value))
            case "--without-rule", value:
                spec = replace(spec, without_rule=(*spec.without_rule, value))
            case "--rules", value:
                spec = replace(spec, rules=(*spec.rules, Path(value)))
            case "--shapes", value:
                spec = replace(spec, shapes=(*spec.shapes, Path(value)))
            case _:
                hint = "" if option in _OPTIONS else did_you_mean(option, _OPTIONS)
                raise ProfileError(
                    f"cannot read '{text}' in the side '{side}'.{hint} A side takes "
                    f"{', '.join(_OPTIONS[:-1])}, each with a value, and {_OPTIONS[-1]}."
                )
    return replace(spec, profile=_unquoted(name))


def _unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] in "\"'" else text
