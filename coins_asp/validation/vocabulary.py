"""Which OWL terms in an ontology a profile does not know."""

from collections.abc import Sequence
from pathlib import Path

from coins_translator.ntriples import OWL, plain_text

from ..containers.delivery import read_delivery
from ..containers.inputs import about
from ..containers.sources import Sources
from ..engine.reasoner import Reasoner
from ..engine.spellings import Spellings
from ..profiles import Profile
from ..rdf.dataset import Dataset
from ..runtime.clock import Clock


def unknown_terms(clock: Clock, path: Path, profiles: Sequence[Profile]) -> list[list[str]]:
    """For each profile, the terms. Of a container, it is the library that is tested."""
    with about(str(path)):
        read = read_delivery(Sources(path), clock.announce).dataset
    dataset, spellings = Dataset(read.terms, library=read.library), Spellings(read.terms)
    answers = (Reasoner(clock, dataset, profile).ask({"unknown_term": 1}) for profile in profiles)
    found = (spellings.column(answer["unknown_term"][0]) for answer in answers)
    return [sorted(plain_text(term).replace(OWL, "owl:") for term in terms) for terms in found]
