"""The translation of a profile's bundles, its ordered groups of queries, into one program.

A bundle sees only the inference before it, so a graph has a version for each bundle that adds to
it: `triple(library_2, ...)` is the library after the second bundle. The full graph receives model
and library at the start and after every inference bundle.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ..dependencies import dependency_graph, nonmonotone_reads, reachable
from ..language import Atom, Origin, Rdf, Rule, Tag, atoms, by_head
from ..rewriting import Names
from ..translation import Check, Rounds, Translation
from .bodies import TRIPLE
from .forms import Graphs, QueryRules, Translator
from .profile_file import Bundle, Entry
from .reading import parse
from .syntax import InGraph, Query, nodes

GRAPH_IRIS = {name: f"urn:coins-asp:{name}" for name in ("model", "library", "full", "woa")}
GRAPH_VARIABLES = {
    "INSTANCE_GRAPH": GRAPH_IRIS["model"],
    "INSTANCE_UNION_GRAPH": GRAPH_IRIS["model"],
    "SCHEMA_GRAPH": GRAPH_IRIS["library"],
    "SCHEMA_UNION_GRAPH": GRAPH_IRIS["library"],
    "FULL_UNION_GRAPH": GRAPH_IRIS["full"],
    "WOA_GRAPH": GRAPH_IRIS["woa"],
    # The queries in the standard, COINS 2.0 Lite 0.96, have these relative IRIs.
    "<instanceGraph>": GRAPH_IRIS["model"],
    "<schemaGraph>": GRAPH_IRIS["library"],
}
EVERYTHING = Atom("any_triple", ())
"""Model and library together, after inference."""


class _Work:
    def __init__(self, names: Names, *, loose_filters: bool) -> None:
        self.result, self._names, self._loose = Translation(), names, loose_filters
        self._borrowed: dict[str, list[str]] = {}

    def queries(self, entry: Entry, *forms: str) -> list[Query]:
        queries = parse(replace(entry.source, graphs=GRAPH_VARIABLES))
        if not queries or any(query.form not in forms for query in queries):
            entry.source.refuse(f"expected {' or '.join(form.upper() for form in forms)}.")
        known = set(map(_iri, GRAPH_IRIS))
        for name in (node.graph for node in nodes(tuple(queries)) if isinstance(node, InGraph)):
            if isinstance(name, Rdf) and name not in known:
                entry.source.refuse(f"there is no graph {name.text}; use ${{FULL_UNION_GRAPH}}.")
        self.result.reads_woa |= _iri("woa") in nodes(tuple(queries))
        return queries

    def translate(self, entry: Entry, query: Query, reads: Graphs, writes: Graphs) -> list[Rule]:
        source = entry.source
        origin = Origin(source.file, source.line, entry.reference, entry.description)
        with source.translating():
            translator = Translator(query, reads, origin, self._names, loose_filters=self._loose)
            if query.form in ("insert", "construct"):
                return self._noted(entry, translator.inferences(writes))
            row = self._names.fresh("row")
            variables = tuple(variable.name for variable in query.select.projected)
            self.result.checks[row] = Check(variables, entry.description, entry.result_format)
            return self._noted(entry, translator.violations(row))

    def _noted(self, entry: Entry, translation: QueryRules) -> list[Rule]:
        self.result.computes_terms |= translation.computes_terms
        file = entry.source.file
        if translation.borrowed:
            used = ", ".join(f"?{name}" for name in translation.borrowed)
            self._borrowed.setdefault(file, []).append(f"{entry.reference} ({used})")
        for name in translation.never_bound:
            fields = {"query": entry.reference, "variable": name}
            self.result.warnings.append(("unbound-variable", file, fields))
        return list(translation.rules)

    def done(self) -> Translation:
        for file, queries in self._borrowed.items():
            self.result.warnings.append(("filter-scope", file, {"queries": "; ".join(queries)}))
        return self.result


def translate_files(entries: Sequence[Entry], names: Names) -> Translation:
    """Queries that run beside a profile's rules, in one recursion with them."""
    work = _Work(names, loose_filters=False)
    named = {_iri(name): _graph(name) for name in ("model", "library", "woa")}
    reads = Graphs(EVERYTHING, {**named, _iri("full"): EVERYTHING})
    writes = Graphs(_graph("model"), {**named, _iri("full"): _graph("model")})
    for entry in entries:
        for query in work.queries(entry, "select", "ask", "construct", "insert"):
            work.result.rules += work.translate(entry, query, reads, writes)
    return work.done()


def translate_bundles(bundles: Sequence[Bundle], names: Names, *, strict: bool) -> Translation:
    work = _Work(names, loose_filters=not strict)
    file = next((entry.source.file for bundle in bundles for entry in bundle.entries), "")
    versions = _Versions(work.result.rules, Origin(file, 1, None, "The versions of the graphs."))
    for number, bundle in enumerate(bundles, 1):
        forms = ("insert",) if bundle.infers else ("select", "ask")
        queries = [(x, query) for x in bundle.entries for query in work.queries(x, *forms)]
        graphs = versions.enter(number, [query for _, query in queries])
        steps = [work.translate(entry, query, graphs, graphs) for entry, query in queries]
        if bundle.infers and (cycle := _order_matters(steps)):
            work.result.rounds.append(Rounds(tuple(tuple(step) for step in steps if step)))
            work.result.warnings.append(("query-order", file, {"cycles": cycle}))
        else:
            work.result.rules += (rule for step in steps for rule in step)
    versions.finish()
    return work.done()


class _Versions:
    """The current version of each graph. That of the full graph is made when it is needed."""

    def __init__(self, rules: list[Rule], origin: Origin) -> None:
        self._rules, self._origin = rules, origin
        self._now = {name: name for name in ("model", "library", "woa")}
        self._inferred_into_full: str | None = None
        self._full_holds: set[str] = set()

    def enter(self, number: int, queries: Sequence[Query]) -> Graphs:
        written = {name for query in queries for name in _written(query)}
        sources = {self._now["model"], self._now["library"]}
        if "full" in written or not sources <= self._full_holds:
            own = [self._inferred_into_full] if self._inferred_into_full else []
            known = self._full_holds if self._now.get("full") in own else set()
            self._renew("full", number, [*own, *sorted(sources - known)])
            self._full_holds = sources
        if "full" in written:
            self._inferred_into_full = self._now["full"]
        for name in sorted(written - {"full"}):
            self._renew(name, number, [self._now[name]])
        named = {_iri(name): _graph(version) for name, version in self._now.items()}
        return Graphs(_graph(self._now["full"]), named)

    def finish(self) -> None:
        """Tell the rules outside the profile where the results are."""
        model, library = Tag(self._now["model"]), Tag(self._now["library"])
        pairs = [(model, library), (library, library)]
        if self._inferred_into_full:
            self.enter(0, [])
            pairs = [(Tag(self._now["full"]),) * 2]
        heads = [*(Atom("axioms_for", pair) for pair in pairs), Atom("checked_graph", pairs[0][:1])]
        self._rules += (Rule(head, (), self._origin) for head in heads)

    def _renew(self, name: str, number: int, sources: Sequence[str]) -> None:
        self._now[name] = version = f"{name}_{number or 'last'}"
        for source in sources:
            head, body = (Atom("triple", (Tag(x), *TRIPLE)) for x in (version, source))
            self._rules.append(Rule(head, (body,), self._origin))


def _written(query: Query) -> Iterator[str]:
    """The graphs that a query adds to. Without a GRAPH or WITH, that is the full graph."""
    for element in query.template.elements:
        graph = element.graph if isinstance(element, InGraph) else query.target or _iri("full")
        yield from (name for name in GRAPH_IRIS if _iri(name) == graph)


def _order_matters(steps: Sequence[Sequence[Rule]]) -> str | None:
    """A message, if a query negates or counts triples that a query of its bundle can add."""
    heads = [rule for step in steps for rule in step if rule.head.predicate == "triple"]
    cycles: dict[str, None] = {}
    for step in steps:
        helpers = [rule for rule in step if rule.head.predicate != "triple"]
        tested = [atom for rule in step for atom in nonmonotone_reads(rule)]
        below = reachable(dependency_graph(helpers), (atom.predicate for atom in tested))
        own: Mapping[str, list[Rule]] = by_head(helpers)
        tested += (x for name in below for rule in own.get(name, ()) for x in atoms(rule.body))
        writers = [r.origin.name or "" for r in heads if any(_may_match(r.head, x) for x in tested)]
        if writers:
            added = ", ".join(dict.fromkeys(writers))
            cycles[f"{step[0].origin.name} negates or counts what {added} can add"] = None
    return "; ".join(cycles) or None


def _may_match(first: Atom, second: Atom) -> bool:
    return first.predicate == second.predicate and all(
        a == b or not (isinstance(a, Rdf | Tag) and isinstance(b, Rdf | Tag))
        for a, b in zip(first.arguments, second.arguments, strict=True)
    )


def _iri(name: str) -> Rdf:
    return Rdf(f"<{GRAPH_IRIS[name]}>")


def _graph(version: str) -> Atom:
    return Atom("triple", (Tag(version),))
