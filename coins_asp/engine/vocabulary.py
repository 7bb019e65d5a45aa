"""Which OWL terms in an ontology a profile does not know."""

from collections.abc import Sequence
from pathlib import Path

from coins_translator.ntriples import OWL, plain_text

from ..profiles import Profile
from ..reading.dataset import Dataset
from ..reading.delivery import Sources, read_delivery
from ..reading.inputs import about
from .clock import Clock
from .decode import Spellings
from .jobs import ask


def unknown_terms(clock: Clock, path: Path, profiles: Sequence[Profile]) -> list[list[str]]:
    """For each profile, the terms. Of a container, it is the library that is tested."""
    with about(str(path)):
        read = read_delivery(Sources(path), clock.announce).dataset
    dataset, spell = Dataset(read.terms, library=read.library), Spellings(read.terms).of
    answers = (ask(clock, dataset, profile, {"unknown_term": 1}) for profile in profiles)
    return [
        sorted(plain_text(spell(term)).replace(OWL, "owl:") for (term,) in answer["unknown_term"])
        for answer in answers
    ]
