"""The two sides of a comparison, as users write them: `lite`, or `strict --entail rdfs`."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from coins_translator.errors import did_you_mean

from ...containers.sources import Parsed
from ...errors import ProfileError
from ...profiles import Profile, load_profile
from ...reports.language import ENGLISH
from .programs import checks_of
from .results import BOTH, Side

_OPTIONS = ("--entail", "--with-rule", "--without-rule", "--rules", "--shapes", "--strict-sparql")


@dataclass
class Choice:
    """The arguments of `load_profile`, but for the profile."""

    with_rules: Sequence[str] = ()
    without_rules: Sequence[str] = ()
    rule_files: Sequence[Path] = ()
    strict_sparql: bool = False
    entail: str | os.PathLike[str] | None = None
    shapes: Sequence[Path | Parsed] = ()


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
    sides: Sequence[str | os.PathLike[str]],
    common: Choice,
    checks: Iterable[str] = (),
    language: str = ENGLISH,
) -> Pair:
    """`common` holds for both sides."""
    chosen = [_parse(side, common) for side in sides]
    profiles = [replace(load_profile(x, **vars(own)), language=language) for x, own in chosen]
    named = (x for name, own in chosen for x in (name, own.entail, *own.rule_files, *own.shapes))
    files = [Path(x) for x in named if x and not isinstance(x, Parsed)]
    return Pair(profiles, resolve_checks(profiles, checks), files)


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


def _parse(side: str | os.PathLike[str], common: Choice) -> tuple[str | os.PathLike[str], Choice]:
    """A value runs up to the next option, so names and paths may have spaces and backslashes."""
    choice = Choice(**vars(common))
    if not isinstance(side, str) or os.path.lexists(side):
        return side, choice
    name, *options = re.split(r"\s+(?=--)", side.strip())
    if not name or name.startswith("--"):
        raise ProfileError(
            f"the side '{side}' must begin with a profile, as in 'lite --entail rdfs'."
        )
    for text in options:
        option, *rest = re.split(r"\s*=\s*|\s+", text, maxsplit=1)
        match option, *map(_unquoted, filter(None, rest)):
            case ("--strict-sparql",):
                choice.strict_sparql = True
            case "--entail", value:
                choice.entail = value
            case "--with-rule", value:
                choice.with_rules = *choice.with_rules, value
            case "--without-rule", value:
                choice.without_rules = *choice.without_rules, value
            case "--rules", value:
                choice.rule_files = *choice.rule_files, Path(value)
            case "--shapes", value:
                choice.shapes = *choice.shapes, Path(value)
            case _:
                hint = "" if option in _OPTIONS else did_you_mean(option, _OPTIONS)
                raise ProfileError(
                    f"cannot read '{text}' in the side '{side}'.{hint} A side takes "
                    f"{', '.join(_OPTIONS[:-1])}, each with a value, and {_OPTIONS[-1]}."
                )
    return _unquoted(name), choice


def _unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] in "\"'" else text
