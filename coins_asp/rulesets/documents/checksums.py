"""The comparison of the files in doc/ with the checksums that the model gives for them."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from coins_translator.ntriples import plain_text

from ...containers.archive import open_container
from ...containers.checksums import check_checksum
from ...containers.coins.documents import spellings_of
from ...containers.coins.layout import sort_entries
from ...engine.reasoner import Reasoner
from ...engine.spellings import Spellings
from ...findings import ContainerFinding
from ...profiles import Profile
from ...profiles.built_in import rules_in
from ...profiles.manifest import Manifest
from ...rdf.dataset import Dataset
from ...runtime.clock import Clock


def check_checksums(clock: Clock, path: Path, dataset: Dataset) -> Iterator[ContainerFinding]:
    """A file that is missing is reported elsewhere."""
    profile = Profile(Manifest("checksums"), rules_in("checksums.lp"))
    answer = Reasoner(clock, dataset, profile).ask({"checksum": 3, "algorithm": 2})
    rows, names = Spellings(dataset.terms).rows, defaultdict(list)
    for reference, name in sorted(rows(answer["algorithm"])):
        names[reference].append(plain_text(name))
    check = cache(lambda *given: list(check_checksum(*given)))
    with open_container(path) as entries, clock.phase("read", "computing checksums"):
        files = sort_entries(entries).contents
        for reference, given, checksum in sorted(rows(answer["checksum"])):
            file = next((x for x in spellings_of(plain_text(given)) if x in files), None)
            for name in names.get(reference, [""]) if file else ():
                for entry in files[file or ""]:
                    yield from check(f"doc/{file}", entry, name, plain_text(checksum))
