"""`.lp` files, as rules beside those of a profile."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from coins_translator import lp
from coins_translator.language import Rule
from coins_translator.lp.numbers import makes_literals
from coins_translator.translation import Translation

from ...engine import signature
from ...errors import ProfileError
from ...findings import ContainerFinding
from ...profiles import Profile, ProfileSpec
from ..reading import read_text
from .semantics import ENCODING, rewritten, shown


def add(profile: Profile, paths: Sequence[Path], spec: ProfileSpec) -> Profile:
    """All the files are one program."""
    texts, warnings = [], list[ContainerFinding]()
    for path in paths:
        text, guesses = read_text(path)
        warnings += guesses
        texts.append((text, str(path)))
    files = lp.read_files(texts, has_semantics=bool(profile.semantics))
    for path, file in zip(paths, files, strict=True):
        if not (file.rules or file.declared or file.has_constants):
            raise ProfileError(f"{path}: the file holds no rules.")
    own = link(profile.rules, files)
    if profile.semantics:
        profile, own = profile.showing(shown(files, own)), rewritten(own, profile)
    prefixes = {**profile.prefixes, **dict(x for file in files for x in file.prefixes.items())}
    translation = Translation(own, computes_terms=makes_literals(own))
    return replace(profile.extended(translation, warnings=warnings), prefixes=prefixes)


def link(built_in: Sequence[Rule], files: Sequence[lp.RuleFile]) -> list[Rule]:
    """The rules of the files, checked against what the engine supplies and asks for."""
    return lp.link(
        built_in,
        files,
        inputs=signature.INPUTS,
        extensible=signature.EXTENSIBLE,
        functions=signature.FUNCTIONS,
        reserved=(*signature.VALUE_INPUTS, *signature.FINDINGS, *signature.INFERRED),
        encoding=ENCODING,
    )
