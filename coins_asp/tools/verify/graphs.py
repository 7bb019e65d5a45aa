"""Generated libraries and models: small, dense, and with vocabulary in places where it is odd."""

from collections.abc import Collection
from random import Random

from coins_translator.ntriples import PREFIXES

BASE = "http://example.org/"
HEADER = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in {"": BASE, **PREFIXES}.items())

_CHOICES = {
    "class": ":A :A :B :B :C :R :S cbim:Concept cbim:ExpiredEntity owl:Thing",
    "plain_class": ":A :B :C",
    "restriction": ":R :S :T",
    "property": ":p :p :q :r",
    "individual": ":a :b :c :d",
    "value": ':a :b :c :d 1 "text" "tekst"@nl',
    "filler": ":A :B :C owl:Thing xsd:string",
    "number": '0 1 1 2 "1"',
    "kind": "Object Datatype Functional Transitive Symmetric",
    "sort": "Object Object Datatype",
    "side": "domain range",
    "class_link": "rdfs:subClassOf rdfs:subClassOf owl:equivalentClass owl:disjointWith",
    "property_link": "rdfs:subPropertyOf rdfs:subPropertyOf owl:inverseOf owl:equivalentProperty",
    "combination": "unionOf intersectionOf",
    "bound": "minCardinality maxCardinality cardinality",
    "qualified": "minQualifiedCardinality maxQualifiedCardinality qualifiedCardinality",
    "quantifier": "allValuesFrom someValuesFrom",
    "expression": ":A :B :E :E :F :F xsd:integer xsd:decimal rdfs:Literal",
    "typed": '1 7 01 1.0 "1"^^xsd:byte "300"^^xsd:byte "2023-02-29"^^xsd:date "text" "t"@nl',
    "facet": "minInclusive maxExclusive minLength",
    "odd": "rdf:type rdfs:subClassOf rdfs:range cbim:filePath",
}
"""What a field of a statement stands for. `{class}` and `{class2}` are chosen independently."""

_EVERY = (
    "{class} rdfs:subClassOf {restriction} . "
    "{restriction} a owl:Restriction ; owl:onProperty {property} ; "
)
_OTHER = " {restriction2} owl:onProperty "
_DATA = (
    "{individual} a {class} .",
    "{individual} a {plain_class} ; {property} {individual2} .",
    "{individual} {property} {value} .",
)
_AXIOMS = (
    "{class} {class_link} {class2} .",
    "{class} {class_link} {class2} . {class2} a owl:Class ; rdfs:subClassOf {class3} .",
    "{property} a owl:{kind}Property .",
    "{property} a owl:{sort}Property ; rdfs:{side} {filler} .",
    "{property} {property_link} {property2} .",
    "{class} owl:{combination} ({class2} {class3}) .",
    "[] a owl:AllDisjointClasses ; owl:members ({class} {class2}) .",
    _EVERY + "owl:{bound} {number} .",
    _EVERY + "owl:{qualified} {number} ; owl:onClass {class2} .",
    _EVERY + "owl:{quantifier} {filler} . {filler} a owl:Class .",
    _EVERY + "owl:allValuesFrom [ owl:oneOf ({individual} {value}) ] .",
    _EVERY + "owl:allValuesFrom xsd:string . {property} a owl:DatatypeProperty .",
    _EVERY + "owl:hasValue {value} .",
    _EVERY + "owl:hasValue {value} ." + _OTHER + "{property2} ; owl:hasValue {value} .",
    _EVERY + "owl:{quantifier} {filler} ." + _OTHER + "{property2} ; owl:{quantifier} {filler} .",
    _EVERY + "owl:{quantifier} :A ." + _OTHER + "{property} ; owl:{quantifier} :B .",
)
_ODD = (
    "{property} rdfs:subPropertyOf {odd} .",
    "{odd} rdfs:subPropertyOf {property} .",
    "{property} owl:inverseOf {odd} .",
    "{class} {property} {class2} .",
    "{individual} owl:sameAs {individual2} .",
    "{property} owl:sameAs {property2} .",
    "{plain_class} owl:hasKey ({property}) .",
    "{property} owl:propertyChainAxiom ({property2} {property3}) .",
)
_TWO_VALUES = ":a a {class} ; {property} :b , :c . :b a {plain_class} . :c a {plain_class} ."
_CASES = (
    ("{property} a owl:FunctionalProperty .", _TWO_VALUES),
    ("{property} a owl:TransitiveProperty .", ":a {property} :b . :b {property} :c ."),
    ("{property} a owl:DatatypeProperty ; rdfs:range xsd:string .", ":a {property} 1 , {value} ."),
    (_EVERY + "owl:maxQualifiedCardinality {number} ; owl:onClass {plain_class} .", _TWO_VALUES),
    (_EVERY + "owl:maxCardinality {number} .", _TWO_VALUES),
    (":p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :r ; rdfs:{side} {class} .", _TWO_VALUES),
    (
        ":R owl:onProperty :p ; owl:hasValue {value} . :p rdfs:subPropertyOf :q . "
        ":S owl:onProperty :q ; owl:hasValue {value} .",
        ":a a :R .",
    ),
)
"""Axioms with data that meets them, which chance alone seldom brings together."""

_EXPRESSIONS = (
    "owl:{combination} ({plain_class} {expression})",
    "owl:complementOf {expression}",
    "owl:oneOf ({individual} {typed})",
    "owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:{facet} 2 ])",
    "owl:onProperty {property} ; owl:{quantifier} {expression}",
    "owl:onProperty [ owl:inverseOf {property} ] ; owl:{bound} {number}",
    "owl:onProperty {property} ; owl:{qualified} {number} ; owl:onClass {expression}",
    "owl:onProperty {property} ; owl:hasValue {value}",
)
_MEMBER = ":a a {class} ; {property} {typed} , {individual} ."
_STRICT_CASES = (
    ("{property} rdfs:{side} {expression} .", _MEMBER),
    (_EVERY + "owl:{quantifier} {expression} .", _MEMBER),
    (_EVERY + "owl:{qualified} {number} ; owl:onDataRange {expression} .", _MEMBER),
    (_EVERY + "owl:hasSelf true .", _MEMBER),
    ("{class} owl:unionOf (:E :F) .", _MEMBER),
    ("{class} rdfs:subClassOf [ owl:complementOf {expression} ] .", _MEMBER),
    ("{class} owl:equivalentClass [ owl:oneOf ({individual2}) ] .", _MEMBER),
    ("{property} a owl:InverseFunctionalProperty .", ":a {property} :c . :b {property} :c ."),
    ("{property} a owl:IrreflexiveProperty, owl:AsymmetricProperty .", ":a {property} :a ."),
    (":p owl:propertyDisjointWith :q .", ":a :p {value} ; :q {value} ."),
    ("[] a owl:AllDisjointProperties ; owl:members (:p :r) .", ":a :p {value} ; :r {value} ."),
    (":A owl:hasKey (:p) .", ":a a :A ; :p {value} . :b a :A ; :p {value} ."),
)
"""For the checks that only the profile `strict` has. :E and :F are two of the expressions."""


class _Fields(dict[str, str]):
    def __init__(self, random: Random) -> None:
        super().__init__()
        self._random = random

    def __missing__(self, name: str) -> str:
        self[name] = self._random.choice(_CHOICES[name.rstrip("23")].split())
        return self[name]


def generate(seed: int | str, rules: Collection[str] = ()) -> tuple[str, str]:
    """A library and a model, in Turtle that needs `HEADER`, to try rules of these names on."""
    random = Random(seed)

    def some(statements: tuple[str, ...], least: int, most: int) -> str:
        chosen = random.choices(statements, k=random.randint(least, most))
        return "".join(f"{statement.format_map(_Fields(random))}\n" for statement in chosen)

    library = some(_AXIOMS, 6, 14) + some(_DATA, 0, 3) + some(_ODD, 0, 1)
    model = some(_DATA, 5, 12) + some(_AXIOMS + _ODD, 0, 1)
    cases = [random.choice(_CASES)]
    if any(name.startswith("OWL-") for name in rules):
        cases += ((f"{name} {random.choice(_EXPRESSIONS)} .", "") for name in (":E", ":F"))
        cases += random.sample(_STRICT_CASES, 5)
    for axioms, data in cases:
        fields = _Fields(random)
        library += f"{axioms.format_map(fields)}\n"
        model += f"{data.format_map(fields)}\n"
    return library, model
