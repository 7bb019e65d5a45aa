"""The two sides of a comparison, as users write them: `lite`, or `strict --entail rdfs`."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from coins_translator.errors import did_you_mean

from ...engine.semantics import REASONING, SEMANTICS
from ...errors import ProfileError
from ...profiles import Profile, ProfileSpec
from ...profiles.spec import SHAPE_RULES, Name
from ...rulesets.loading import load_within
from ...runtime.process import Child
from ..search.programs import resolve_checks
from .results import BOTH, Side

_REPEATABLE: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("--with-rule", "--without-rule"), str),
    **dict.fromkeys(("--rules", "--shapes", "--constraints"), Path),
}
_CHOICES = {"--shape-rules": SHAPE_RULES, "--semantics": SEMANTICS, "--reasoning": REASONING}
_OPTIONS = ("--entail", *_REPEATABLE, *_CHOICES, "--strict-sparql")


@dataclass(frozen=True)
class Pair:
    """The two profiles that are compared."""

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
            case _, value if option in _CHOICES:
                if value not in _CHOICES[option]:
                    choices = ", ".join(_CHOICES[option])
                    raise ProfileError(f"in the side '{side}', {option} is one of {choices}.")
                chosen: dict[str, Any] = {option[2:].replace("-", "_"): value}
                spec = replace(spec, **chosen)
            case _, value if option in _REPEATABLE:
                key = option[2:].replace("-", "_")
                more: dict[str, Any] = {key: (*getattr(spec, key), _REPEATABLE[option](value))}
                spec = replace(spec, **more)
            case _:
                hint = "" if option in _OPTIONS else did_you_mean(option, _OPTIONS)
                raise ProfileError(
                    f"cannot read '{text}' in the side '{side}'.{hint} A side takes "
                    f"{', '.join(_OPTIONS[:-1])}, each with a value, and {_OPTIONS[-1]}."
                )
    return replace(spec, profile=_unquoted(name))


def _unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] in "\"'" else text
