"""Files of SHACL shapes, as rules beside those of a profile."""

from collections.abc import Iterable, Iterator, Sequence

from coins_translator.ntriples import OWL, plain_text
from coins_translator.rewriting import Names
from coins_translator.shacl.graph import TYPE, ShapesGraph, Triple, sh
from coins_translator.shacl.rules import translate
from coins_translator.shacl.syntax import SH, Annotation, Constraint, Remark, Shape, Shapes
from coins_translator.shacl.validators import FILES, RECURSIVE
from coins_translator.shacl.vocabulary import RANGES
from coins_translator.sparql.syntax import Path as PropertyPath
from coins_translator.translation import Translation

from ...engine.semantics import SUPPORTED
from ...errors import ProfileError
from ...findings import ContainerFinding
from ...messages import Message
from ...profiles import Profile, ProfileSpec
from ...profiles.built_in import rules_in
from ...profiles.switching import without_respelling
from ...rdf.dataset import ontology_key
from ...rdf.parsed import Parsed
from ...rdf.xsd import is_ill_formed
from ...rdf.xsd.regex import RegexError, compile_regex
from ..caching import predicates_of, remembered
from ..unchecked.shapes import ShapeFiles
from .rule_set import ShapeSet

_REGIMES = {
    sh("Rules"): None,
    "<http://www.w3.org/ns/entailment/Simple>": None,
    "<http://www.w3.org/ns/entailment/RDF>": "rdfs",
    "<http://www.w3.org/ns/entailment/RDFS>": "rdfs",
    "<http://www.w3.org/ns/entailment/OWL-RDF-Based>": "owl2rl",
}


def add(profile: Profile, files: Sequence[Parsed], spec: ProfileSpec) -> Profile:
    """All the files are one shapes graph."""
    graph, warnings = ShapesGraph(files), []
    shapes, translation = _translated(graph, profile, repeats=spec.shape_rules != "once")
    listed = ", ".join(file.name for file in files)
    if not shapes.by_term:
        raise ProfileError(f"{listed}: there are no shapes here. Their namespace is <{SH}>.")
    _check_values(graph, shapes)
    _check_entailment(graph, entails=spec.entail is not None or spec.base != "none")
    for x in shapes.remarks:
        text = Message(f"shapes.remarks.{x.key}", **x.fields)
        warnings.append(ContainerFinding(x.check, "warning", x.file, text, x.is_unchecked))
    if not any(shape.targets for shape in shapes.by_term.values()):
        message = Message("profile.shapes.no-target")
        warnings.append(
            ContainerFinding("no-target", "warning", files[0].name, message, unchecked=True)
        )
    warnings += _missing_imports(graph, spec.copies)
    host = without_respelling(profile).titled_after(file.name for file in files)
    shown = (x.head.predicate for x in translation.rules if x.origin.name == "has-shape")
    return host.showing(dict.fromkeys(shown, "conforms")).extended(
        translation,
        ShapeSet(shapes),
        ShapeFiles.of(files),
        warnings=warnings,
        prefixes=graph.prefixes,
    )


def _translated(
    graph: ShapesGraph, profile: Profile, *, repeats: bool
) -> tuple[Shapes, Translation]:
    options = {
        "is_alone": profile.manifest.name == "none",
        "is_generalised": profile.manifest.generalises,
        "repeats": repeats,
    }
    files = {name: rules_in(f"shacl/{name}") for name in FILES}
    if semantics := profile.semantics:
        last = "supported.lp" if semantics.name == SUPPORTED else "founded.lp"
        files[RECURSIVE] = (*rules_in(f"shacl/{RECURSIVE}"), *rules_in(f"shacl/{last}"))
    taken = [*predicates_of(profile.all_rules), *profile.own.checks]
    return remembered(
        lambda: (graph.about, graph.files, graph.prefixes_by_file, files, taken, options),
        lambda: translate(graph, files, Names(taken), **options),
        tuple,
        (Shapes, Shape, Constraint, Annotation, Remark, PropertyPath),
    )


def _check_values(graph: ShapesGraph, shapes: Shapes) -> None:
    for constraint in (x for x in shapes.constraints if x.kind in RANGES):
        if is_ill_formed(bound := constraint.terms[0]):
            problem = f"{constraint.rule} has the ill-formed value {graph.name(bound)}."
            graph.refuse(constraint.shape, problem)
    for constraint in (x for x in shapes.constraints if x.kind == "pattern"):
        pattern, flags = constraint.terms
        try:
            compile_regex(plain_text(pattern), plain_text(flags))
        except RegexError as error:
            given = f" with sh:flags {flags}" * (flags != '""')
            graph.refuse(constraint.shape, f"sh:pattern {pattern}{given} {error.verdict}.")


def _with_property(graph: ShapesGraph, predicate: str) -> Iterator[Triple]:
    return ((x, predicate, value) for x in graph.about for value in graph.objects(x, predicate))


def _check_entailment(graph: ShapesGraph, *, entails: bool) -> None:
    for node, _, regime in _with_property(graph, sh("entailment")):
        if regime not in _REGIMES:
            graph.refuse(node, f"sh:entailment {graph.name(regime)} is not supported.")
        if _REGIMES[regime] and not entails:
            advice = f"Add --entail {_REGIMES[regime]}."
            graph.refuse(node, f"sh:entailment asks for {graph.name(regime)}. {advice}")


def _missing_imports(graph: ShapesGraph, mapped: Iterable[str]) -> Iterator[ContainerFinding]:
    present = [SH, *mapped, *(x[1:-1] for x in graph.subjects(TYPE, f"<{OWL}Ontology>"))]
    present += (x[1:-1] for *_, x in _with_property(graph, f"<{OWL}versionIRI>"))
    for node, _, iri in _with_property(graph, f"<{OWL}imports>"):
        if ontology_key(iri[1:-1]) not in map(ontology_key, present) and iri not in graph.about:
            message = Message("profile.shapes.import", iri=iri)
            yield ContainerFinding(
                "shapes-import", "warning", graph.files[node], message, unchecked=True
            )
