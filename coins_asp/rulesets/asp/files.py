"""`.lp` files, as rules beside those of a profile."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from coins_translator import lp
from coins_translator.translation import Translation

from ...engine.signature import EXTENSIBLE, FUNCTIONS, INPUTS
from ...errors import ProfileError
from ...findings import ContainerFinding
from ...profiles import Profile, ProfileSpec
from ..reading import read_text


def add(profile: Profile, paths: Sequence[Path], spec: ProfileSpec) -> Profile:
    """All the files are one program."""
    files, warnings = [], list[ContainerFinding]()
    for path in paths:
        text, guesses = read_text(path)
        warnings += guesses
        files.append(lp.read_rules(text, str(path)))
        if not files[-1].rules and not files[-1].declared:
            raise ProfileError(f"{path}: the file holds no rules.")
    own = lp.link(profile.rules, files, inputs=INPUTS, extensible=EXTENSIBLE, functions=FUNCTIONS)
    prefixes = {**profile.prefixes, **dict(x for file in files for x in file.prefixes.items())}
    return replace(profile.extended(Translation(list(own)), warnings=warnings), prefixes=prefixes)
