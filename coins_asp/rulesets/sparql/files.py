"""Files that hold one SPARQL query or update, as rules beside those of a profile."""

import re
from collections.abc import Sequence
from pathlib import Path

from coins_translator.sparql.bundles import translate_files
from coins_translator.sparql.profile_file import Entry
from coins_translator.sparql.source import Source

from ...findings import ContainerFinding
from ...profiles import Profile, ProfileSpec
from ...rdf.origins import origin_of
from ..reading import read_text
from .patterns import with_pattern_warnings


def add(profile: Profile, paths: Sequence[Path], spec: ProfileSpec) -> Profile:
    """A query is named after its file, and described by a comment on its first line."""
    entries, warnings = [], list[ContainerFinding]()
    for path in paths:
        text, guesses = read_text(path)
        warnings += guesses
        comment = re.match(r"\s*#(.*)", text)
        source = Source(text, str(path), reference=path.stem, base=origin_of(path).base)
        entries.append(Entry(source, comment[1].strip() if comment else ""))
    translation = with_pattern_warnings(translate_files(entries, profile.fresh_names()))
    return profile.extended(translation, warnings=warnings)
