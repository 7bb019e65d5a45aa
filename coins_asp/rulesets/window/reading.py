"""Reading a container's window, and the container that was sent with its own."""

from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

from ...containers.archive import open_container
from ...containers.coins.layout import sort_entries
from ...containers.delivery import CONTAINER_BASE, Delivery, read_delivery
from ...containers.formats import is_container
from ...containers.inputs import about
from ...containers.sources import Sources
from ...errors import InputError
from ...findings import ContainerFinding
from ...messages import Message
from ...rdf.dataset import Dataset, Document, Terms
from ...rdf.parsing import read_rdf
from ...runtime.clock import Clock
from .blanks import aligned


def read_window(clock: Clock, sources: Sources, delivery: Delivery) -> Dataset | None:
    """The graphs that the rules in window/ read, if there is anything to check."""
    if not isinstance(sources.model, Path) or delivery.documents is None:
        if sources.sent:
            raise InputError("only a COINS container can be held against the one that was sent.")
        return None
    own = delivery.dataset
    try:
        window = _window(sources.model, own.terms, delivery.findings)
    except InputError as error:
        if sources.sent:
            raise
        message = Message("files.window-not-read", error=str(error))
        delivery.findings.append(
            ContainerFinding("window-not-read", "warning", "woa/", message, unchecked=True)
        )
        return None
    dataset = Dataset(own.terms, own.model, own.library, {"woa": window})
    if sources.sent:
        return _with_sent(clock, dataset, replace(sources, model=sources.sent), delivery)
    return dataset if any(file.by_predicate for file in window) else None


def _window(path: Path, terms: Terms, findings: list[ContainerFinding]) -> list[Document]:
    with open_container(path) as entries:
        files = sort_entries(entries).window
        read = [read_rdf(x.read(), name, CONTAINER_BASE + quote(name), terms) for name, x in files]
    findings += (x for _, warnings in read for x in warnings if x not in findings)
    return [document for document, _ in read]


def _with_sent(clock: Clock, returned: Dataset, sent: Sources, delivery: Delivery) -> Dataset:
    """The library is the one that was sent too: the receiver may have changed the other."""
    terms, path = returned.terms, sent.model
    with about(f"the sent container {path}"), clock.phase("read", "reading the sent container"):
        if not isinstance(path, Path) or not is_container(path):
            raise InputError("this is no container.")
        original = read_delivery(sent, clock.announce, terms).with_model().dataset
        window = _window(path, terms, [])
    if not any(file.by_predicate for file in window):
        message = Message("files.no-window")
        delivery.findings.append(ContainerFinding("no-window", "warning", "woa/", message))
    graphs = {
        "sent": aligned(original.model, returned.model, terms),
        "sent_woa": aligned(window, returned.others["woa"], terms),
    }
    for file in (*graphs["sent"], *graphs["sent_woa"]):
        file.name += " as sent"
    return replace(returned, library=original.library, others=returned.others | graphs)
