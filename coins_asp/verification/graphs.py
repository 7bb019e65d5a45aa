"""Generated libraries and models: small, dense, and with vocabulary in places where it is odd."""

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


class _Fields(dict[str, str]):
    def __init__(self, random: Random) -> None:
        super().__init__()
        self._random = random

    def __missing__(self, name: str) -> str:
        self[name] = self._random.choice(_CHOICES[name.rstrip("23")].split())
        return self[name]


def generate(seed: int | str) -> tuple[str, str]:
    """A library and a model, in Turtle that needs `HEADER`."""
    random = Random(seed)

    def some(statements: tuple[str, ...], least: int, most: int) -> str:
        chosen = random.choices(statements, k=random.randint(least, most))
        return "".join(f"{statement.format_map(_Fields(random))}\n" for statement in chosen)

    library = some(_AXIOMS, 6, 14) + some(_DATA, 0, 3) + some(_ODD, 0, 1)
    model = some(_DATA, 5, 12) + some(_AXIOMS + _ODD, 0, 1)
    fields = _Fields(random)
    axioms, data = (f"{part.format_map(fields)}\n" for part in random.choice(_CASES))
    return library + axioms, model + data
