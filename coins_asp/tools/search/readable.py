"""Making a counterexample easy to read: choosing it, shrinking it, and writing it as Turtle."""

import re
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby
from operator import attrgetter

from coins_translator.prefixed import Prefixes

from ...rdf.dataset import Dataset
from ...rdf.parsing import read_rdf
from .bound import BASE, PREFIXES
from .sorts import AXIOMS, TYPE
from .space import GRAPHS, Space, Statement

_AXIOMS = {shape.predicate for shape in AXIOMS} - {TYPE}


def awkwardness(statement: Statement, space: Space) -> int:
    """Best are data in the model, axioms in the library, no loops, and the first made-up names."""
    graph, subject, predicate, value = statement
    is_data = subject in space.sorts["individual"]
    ranks = (
        terms.index(term)
        for term in (subject, subject, predicate, value)
        for sort, terms in space.sorts.items()
        if term in terms and (term.startswith(f"<{BASE}") or sort == "cardinality")
    )
    return (
        sum(ranks)
        + 4 * (is_data != (graph == "model"))
        + 4 * (subject == value)
        + 4 * sum(term in ("_:individual", "_:class") for term in (subject, value))
        + 2 * (subject[0] == "<" and not subject.startswith(f"<{BASE}"))
        + 3 * (predicate in _AXIOMS and subject in space.sorts.get("restriction", ()))
        + 2 * (value[0] == '"' and is_data)
    )


def as_turtle(
    graph: Sequence[Statement], more: Mapping[str, str], base: str = BASE
) -> tuple[str, str]:
    """The library and the model. Each declares a prefix, so that neither file is ever empty."""
    prefixes = PREFIXES | {"": base} | {x: iri for x, iri in more.items() if x not in PREFIXES}
    library, model = (_file([x for x in graph if x.graph == name], prefixes) for name in GRAPHS)
    return library, model


def shortened(text: str) -> str:
    """With a prefix for each IRI of the search, and of the well-known namespaces."""
    short = Prefixes(PREFIXES).short
    return re.sub(
        r'"(?:[^"\\]|\\.)*"(?:\^\^<[^<>]*>)?|<[^<>]*>', lambda found: short(found[0]), text
    )


def as_trig(library: str, model: str) -> str:
    """The two files of `as_turtle` as the named graphs of one."""
    prefixes: dict[str, None] = {}
    blocks = []
    for name, turtle in zip(GRAPHS, (library, model), strict=True):
        lines = turtle.splitlines(keepends=True)
        prefixes |= dict.fromkeys(line for line in lines if line.startswith("@"))
        body = "".join(line for line in lines if line not in prefixes)
        blocks.append(f":{name} {{\n{textwrap.indent(body, '  ')}}}\n")
    return "".join([*prefixes, *blocks])


def as_listing(library: str, model: str) -> Iterator[str]:
    """The two files of `as_turtle`, as lines of a report."""
    for name, turtle in zip(GRAPHS, (library, model), strict=True):
        yield from ("", f"  # {name}.ttl", *(f"  {line}" for line in turtle.splitlines()))


def shrunk(graph: list[Statement], differs: Callable[[list[Statement]], bool]) -> list[Statement]:
    """Delta debugging: leaves out ever smaller runs of triples, while the difference stays."""
    size = len(graph)
    while size := size // 2:
        for start in reversed(range(0, len(graph), size)):
            if differs(fewer := graph[:start] + graph[start + size :]):
                graph = fewer
    return graph


def read_turtle(library: str, model: str) -> Dataset:
    dataset = Dataset()
    for name, text in (("model", model), ("library", library)):
        document, _ = read_rdf(text.encode(), f"{name}.ttl", BASE, dataset.terms)
        dataset.graphs[name].append(document)
    return dataset


def _file(statements: Sequence[Statement], prefixes: Mapping[str, str]) -> str:
    short = Prefixes(prefixes).short

    def pair(statement: Statement) -> str:
        verb = "a" if statement.predicate == TYPE else short(statement.predicate)
        return f"{verb} {short(statement.value)}"

    ordered = sorted(statements, key=lambda x: (x.subject, x.predicate != TYPE, x))
    body = "".join(
        f"{short(subject)} " + " ;\n    ".join(map(pair, own)) + " .\n"
        for subject, own in groupby(ordered, attrgetter("subject"))
    )
    used = {"", *re.findall(r"(?<![\w<])([\w-]+):[A-Za-z]", body)}
    return "".join(f"@prefix {x}: <{iri}> .\n" for x, iri in prefixes.items() if x in used) + body
