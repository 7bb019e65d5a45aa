"""Files of Jena rules, and the local files that they include."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import unquote

from coins_translator.jena.parser import parse
from coins_translator.jena.rules import translate
from coins_translator.jena.syntax import RuleFile
from coins_translator.source import Place

from ...errors import InputError, ProfileError
from ...profiles import Profile, ProfileSpec
from ..reading import read_text

_JENAS_OWN = ("rdfs", "owl", "owlmicro", "owlmini")
_FILE_IRI = re.compile(r"file:(?://(?:localhost)?(?=/))?", re.IGNORECASE)
_ELSEWHERE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:|[/\\]{2}")


def add(profile: Profile, paths: Sequence[Path], spec: ProfileSpec) -> Profile:
    """All the files are one rule set. Each file is read once."""
    files: dict[str, RuleFile] = {}
    waiting: list[tuple[Path, Place | None]] = [(path, None) for path in paths]
    for path, includer in waiting:
        if (real := os.path.realpath(path)) in files:
            continue
        try:
            text, guesses = read_text(path)
        except InputError as error:
            if includer:
                includer.refuse(f"cannot include {error}")
            raise
        files[real] = file = parse(text, str(path))
        file.warnings += ((guess.check, str(path), guess.message) for guess in guesses)
        if not (includer or file.rules or file.alike or file.includes):
            raise ProfileError(f"{path}: the file holds no rules.")
        for reference, place in file.includes:
            if not spec.allow_includes:
                place.refuse("@include is not allowed here. Put all the rules in one file.")
            waiting.append((path.parent / _local(reference, place), place))
    prefixes = {name: iri for file in files.values() for name, iri in file.prefixes.items()}
    translation = translate(list(files.values()), profile.fresh_names())
    return profile.extended(translation, prefixes=prefixes)


def _local(reference: str, place: Place) -> str:
    if reference.lower() in _JENAS_OWN:
        place.refuse(f"Jena's own {reference} rules are not here. Use --entail rdfs or owl2rl.")
    if scheme := _FILE_IRI.match(reference):
        reference = unquote(reference[scheme.end() :])
    if _ELSEWHERE.match(reference) or "\0" in reference:
        place.refuse("only a local file can be included; nothing is fetched from the network.")
    return reference
