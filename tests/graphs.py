"""Generated libraries and models: small, dense, and with vocabulary in places where it is odd."""

from random import Random

CLASSES = [":A", ":B", ":C", ":R", ":S", "cbim:Concept", "cbim:ExpiredEntity", "owl:Thing"]
PROPERTIES = [":p", ":q", ":r"]
INDIVIDUALS = [":a", ":b", ":c", ":d"]
LITERALS = ["1", '"text"', '"tekst"@nl']
ODD_PROPERTIES = ["rdf:type", "rdfs:subClassOf", "rdfs:range", "owl:sameAs", "cbim:filePath"]
KINDS = ["Object", "Datatype", "Functional", "Transitive", "Symmetric"]
BOUNDS = ["minCardinality", "maxCardinality", "cardinality"]
QUALIFIED = ["minQualifiedCardinality", "maxQualifiedCardinality", "qualifiedCardinality"]


def _statement(template, *pools):
    return lambda random: template.format(*map(random.choice, pools))


def _restriction(demand, *pools):
    start = "{0} rdfs:subClassOf {1} . {1} a owl:Restriction ; owl:onProperty {2} ; "
    return _statement(start + demand, CLASSES, [":R", ":S", ":T"], PROPERTIES, *pools)


DATA = (
    _statement("{} a {} .", INDIVIDUALS, CLASSES),
    _statement("{} a {} ; {} {} .", INDIVIDUALS, CLASSES[:3], PROPERTIES, INDIVIDUALS),
    _statement("{} {} {} .", INDIVIDUALS, PROPERTIES, INDIVIDUALS + LITERALS),
)
AXIOMS = (
    _statement("{} rdfs:subClassOf {} .", CLASSES, CLASSES),
    _statement("{} owl:{} {} .", CLASSES, ["equivalentClass", "disjointWith"], CLASSES),
    _statement("{} a owl:Class .", CLASSES),
    _statement("{} a owl:{}Property .", PROPERTIES, KINDS),
    _statement(
        "{} a owl:{}Property ; rdfs:{} {} .",
        *(PROPERTIES, KINDS[:2], ["domain", "range"], [*CLASSES, "xsd:string"]),
    ),
    _statement(
        "{} {} {} .",
        *(
            PROPERTIES,
            ["rdfs:subPropertyOf", "owl:inverseOf", "owl:equivalentProperty"],
            PROPERTIES,
        ),
    ),
    _statement("{} owl:{} ({} {}) .", CLASSES, ["unionOf", "intersectionOf"], CLASSES, CLASSES),
    _statement("{} owl:oneOf ({} {}) .", CLASSES, INDIVIDUALS, INDIVIDUALS + LITERALS),
    _statement("[] a owl:AllDisjointClasses ; owl:members ({} {}) .", CLASSES, CLASSES),
    _restriction("owl:{3} {4} .", BOUNDS, ["0", "1", "2", '"1"']),
    _restriction("owl:{3} {4} ; owl:onClass {5} .", QUALIFIED, ["0", "1", '"1"'], CLASSES),
    _restriction("owl:{3}ValuesFrom {4} .", ["all", "some"], [*CLASSES, "xsd:string"]),
    _restriction("owl:hasValue {3} .", INDIVIDUALS + LITERALS),
)
ODD = (
    _statement("{} rdfs:subPropertyOf {} .", PROPERTIES, ODD_PROPERTIES),
    _statement("{} rdfs:subPropertyOf {} .", ODD_PROPERTIES, PROPERTIES),
    _statement("{} owl:inverseOf {} .", PROPERTIES, ODD_PROPERTIES),
    _statement("{} {} {} .", CLASSES, PROPERTIES, CLASSES),
    _statement("{} owl:sameAs {} .", INDIVIDUALS + PROPERTIES, INDIVIDUALS + PROPERTIES),
    _statement("{} owl:hasKey ({}) .", CLASSES, PROPERTIES),
    _statement("{} owl:propertyChainAxiom ({} {}) .", PROPERTIES, PROPERTIES, PROPERTIES),
)


def generate(seed):
    """A library and a model, in Turtle."""
    random = Random(seed)

    def some(kinds, least, most):
        count = random.randint(least, most)
        return "".join(random.choice(kinds)(random) + "\n" for _ in range(count))

    library = some(AXIOMS, 6, 16) + some(DATA, 0, 3) + some(ODD, 0, 1)
    return library, some(DATA, 5, 12) + some(AXIOMS + ODD, 0, 1)
