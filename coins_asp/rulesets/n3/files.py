"""Files of Notation3 rules."""

import os
from collections.abc import Sequence
from pathlib import Path

from coins_translator.language import Compound
from coins_translator.n3.parser import parse
from coins_translator.n3.rules import MESSAGE, takes_lists, translate

from ...errors import ProfileError
from ...findings import ContainerFinding
from ...profiles import Profile, ProfileSpec
from ...rdf.origins import origin_of
from ..reading import read_text
from .rule_set import ComputedMessages, Lists


def add(profile: Profile, paths: Sequence[Path], spec: ProfileSpec) -> Profile:
    """All the files are one rule set. Each file is read once."""
    files = []
    warnings: list[ContainerFinding] = []
    for number, path in enumerate({os.path.realpath(path): path for path in paths}.values()):
        text, guesses = read_text(path)
        files.append(parse(text, str(path), origin_of(path).base, number))
        warnings += guesses
        if not (files[-1].rules or files[-1].alike):
            raise ProfileError(f"{path}: the file holds no rules.")
    translation = translate(files, profile.fresh_names())
    worded = (
        rule.origin.name or ""
        for rule in translation.rules
        if isinstance(details := rule.head.arguments[-1:] and rule.head.arguments[-1], Compound)
        if details.arguments[:1] == (MESSAGE,)
    )
    prefixes = {name: iri for file in files for name, iri in file.prefixes.items()}
    rule_sets = [ComputedMessages(frozenset(worded)), *[Lists()] * takes_lists(translation)]
    return profile.extended(translation, *rule_sets, warnings=warnings, prefixes=prefixes)
