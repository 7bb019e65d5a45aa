"""The references of a model to documents, held against the files that are there."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from coins_translator import ntriples

from ...containers.coins.documents import check_documents
from ...engine.spellings import Spellings
from ...findings import ContainerFinding
from ...profiles.profile import Run
from ...validation.decode import library_terms
from ...validation.glossary import build_glossary


def check_references(run: Run, present: Sequence[str]) -> Iterator[ContainerFinding]:
    """Those of the library do not count."""
    dataset, references = run.delivery.dataset, defaultdict(list)
    if rows := sorted(Spellings(dataset.terms).rows(run.answer["document"])):
        library = library_terms(dataset, run.answer.numbers("document", 0))
        referring = [row for row in rows if row[0] not in library]
        names = build_glossary(dataset, {x for x, _ in referring}, run.profile.prefixes).names
        for reference, path in referring:
            references[ntriples.plain_text(path)].append(names[reference])
    return check_documents(present, references)
