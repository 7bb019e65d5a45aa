"""The comparison of the files in doc/ with the files that the model refers to."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from urllib.parse import unquote

from ...findings import ContainerFinding
from ...messages import Message, sentences


def check_documents(
    present: Sequence[str], references: Mapping[str, Sequence[str]]
) -> Iterator[ContainerFinding]:
    """`references` has, for each file path in the model, the names of those that give it."""
    files = set(present)
    by_folded = {file.casefold(): file for file in present}
    used = set()
    for path, referrers in sorted(references.items()):
        spellings = spellings_of(path)
        if found := next((spelling for spelling in spellings if spelling in files), None):
            used.add(found)
            continue
        node, others = referrers[0], len(referrers) - 1
        message: str = (
            Message("files.missing-document-of-many", node=node, n=str(others))
            if others
            else Message("files.missing-document", node=node)
        )
        if similar := by_folded.get(spellings[1].casefold()):
            message = sentences(message, Message("files.letter-case", file=similar))
        yield ContainerFinding("missing-document", "violation", f"doc/{spellings[1]}", message)
    for file in sorted(files - used):
        message = Message("files.unreferenced-document")
        yield ContainerFinding("unreferenced-document", "warning", f"doc/{file}", message)


def spellings_of(path: str) -> list[str]:
    """The path as given, then without a leading doc/, then with %20 and the like undone."""
    given = unicodedata.normalize("NFC", path).replace("\\", "/").removeprefix("./").lstrip("/")
    inside = given.removeprefix("doc/")
    return [given, inside, unquote(inside)]
