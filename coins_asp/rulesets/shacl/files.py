"""Files of SHACL shapes, as rules beside those of a profile."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from coins_translator.ntriples import OWL
from coins_translator.rewriting import Names
from coins_translator.shacl.graph import TYPE, ShapesGraph, Triple, sh
from coins_translator.shacl.rules import translate
from coins_translator.shacl.syntax import SH, Shapes
from coins_translator.shacl.vocabulary import RANGES

from ...containers.delivery import read_apart
from ...containers.sources import Parsed
from ...engine import functions
from ...errors import ProfileError
from ...findings import ContainerFinding
from ...profiles.built_in import rules_in
from ...profiles.profile import Profile
from ...rdf.dataset import Terms, ontology_key
from ...rdf.xsd import is_ill_formed

_RESPELLING = ("rdfD3", "dt-eq")
"""With these, whatever has the value 1 has 1.0 too, which breaks sh:maxCount and sh:datatype."""
_ON_LITERALS = ("rdfD1", "dt-type2", "dt-ill-formed", "dt-not-type", "dt-disjoint")
"""The types of literals, which no shape sees, and the checks on them that sh:datatype replaces."""
_REGIME_FILES = ("rules/entailment/rdfs", "rules/entailment/owl2rl")
_REGIMES = {
    "<http://www.w3.org/ns/entailment/Simple>": None,
    "<http://www.w3.org/ns/entailment/RDF>": "rdfs",
    "<http://www.w3.org/ns/entailment/RDFS>": "rdfs",
    "<http://www.w3.org/ns/entailment/OWL-RDF-Based>": "owl2rl",
}


def with_shapes(profile: Profile, sources: Sequence[Path | Parsed], *, entails: bool) -> Profile:
    """All the files are one shapes graph. `entails` says whether the user chose the inference."""
    files, warnings = [], list(profile.warnings)
    terms = Terms()
    for source in sources:
        if isinstance(source, Path):
            source, guesses = read_apart(source, terms, "shape")
            warnings += guesses
        files.append(source)
    prefixes = {name: iri for file in reversed(files) for name, iri in file.prefixes.items()}
    graph = ShapesGraph(((file.name, file.triples) for file in files), prefixes)
    names = Names.beside(profile.all_rules, profile.sparql.checks)
    types_literals = any(rule.origin.file.startswith(_REGIME_FILES) for rule in profile.rules)
    shapes, rules = translate(
        graph,
        lambda file: rules_in(f"shacl/{file}"),
        names,
        is_alone=profile.manifest.name == "none",
        is_generalised=types_literals,
    )
    listed = ", ".join(file.name for file in files)
    if not shapes.by_term:
        raise ProfileError(f"{listed}: there are no shapes here. Their namespace is <{SH}>.")
    _check_values(graph, shapes)
    _check_entailment(graph, entails=entails)
    warnings += (ContainerFinding(x, "warning", file, text) for x, file, text in shapes.warnings)
    if not any(shape.targets for shape in shapes.by_term.values()):
        message = "No active shape has a target, so the shapes checked nothing."
        warnings.append(ContainerFinding("no-target", "warning", files[0].name, message))
    return replace(
        _as_host(profile, listed),
        rules=(*profile.rules, *rules),
        own_rules=(*profile.own_rules, *rules),
        prefixes=graph.prefixes | {**profile.prefixes},
        warnings=(*warnings, *_missing_imports(graph)),
        shapes=shapes,
    )


def _as_host(profile: Profile, title: str) -> Profile:
    """Under its new title, and with those rules of a regime off that shapes stand in for."""
    manifest, is_alone = profile.manifest, profile.manifest.name == "none"
    off = (*_RESPELLING, *_ON_LITERALS) if is_alone else _RESPELLING
    manifest = replace(manifest, rules=[name for name in manifest.rules if name not in off])
    if is_alone:
        return replace(profile, manifest=replace(manifest, title=title))
    return replace(profile, manifest=manifest, changes=(*profile.changes, f"with {title}"))


def _check_values(graph: ShapesGraph, shapes: Shapes) -> None:
    for constraint in (x for x in shapes.constraints if x.kind in RANGES):
        if is_ill_formed(bound := constraint.terms[0]):
            problem = f"{constraint.rule} has the ill-formed value {graph.name(bound)}."
            graph.refuse(constraint.shape, problem)
    for constraint in (x for x in shapes.constraints if x.kind == "pattern"):
        pattern, flags = constraint.terms
        try:
            is_valid = functions.evaluate("regex", '""', pattern, flags) is not None
        except ProfileError as error:
            graph.refuse(constraint.shape, f"in sh:pattern, {error}")
        if not is_valid:
            given = f" with sh:flags {flags}" * (flags != '""')
            graph.refuse(constraint.shape, f"sh:pattern {pattern}{given} is no regular expression.")


def _with_property(graph: ShapesGraph, predicate: str) -> Iterator[Triple]:
    return ((x, predicate, value) for x in graph.about for value in graph.objects(x, predicate))


def _check_entailment(graph: ShapesGraph, *, entails: bool) -> None:
    for node, _, regime in _with_property(graph, sh("entailment")):
        if regime not in _REGIMES:
            graph.refuse(node, f"sh:entailment {graph.name(regime)} is not supported.")
        if _REGIMES[regime] and not entails:
            advice = f"Add --entail {_REGIMES[regime]}."
            graph.refuse(node, f"sh:entailment asks for {graph.name(regime)}. {advice}")


def _missing_imports(graph: ShapesGraph) -> Iterator[ContainerFinding]:
    present = [SH, *(x[1:-1] for x in graph.subjects(TYPE, f"<{OWL}Ontology>"))]
    present += (x[1:-1] for *_, x in _with_property(graph, f"<{OWL}versionIRI>"))
    for node, _, iri in _with_property(graph, f"<{OWL}imports>"):
        if ontology_key(iri[1:-1]) not in map(ontology_key, present) and iri not in graph.about:
            message = f"It imports {iri}, whose shapes were not checked. Give it with --shapes too."
            yield ContainerFinding("shapes-import", "warning", graph.files[node], message)
