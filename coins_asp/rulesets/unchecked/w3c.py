"""The local names that the W3C's closed vocabularies have."""

from coins_translator.ntriples import OWL, RDF, RDFS, XSD

_WORDS = {
    RDF: """Alt Bag CompoundLiteral HTML JSON List PlainLiteral Property Seq Statement XMLLiteral
        dirLangString direction first langRange langString language nil object predicate reifies
        rest subject type value""",
    RDFS: """Class Container ContainerMembershipProperty Datatype Literal Proposition Resource
        comment domain isDefinedBy label member range seeAlso subClassOf subPropertyOf""",
    OWL: """AllDifferent AllDisjointClasses AllDisjointProperties Annotation AnnotationProperty
        AsymmetricProperty Axiom Class DataRange DatatypeProperty DeprecatedClass DeprecatedProperty
        FunctionalProperty InverseFunctionalProperty IrreflexiveProperty NamedIndividual
        NegativePropertyAssertion Nothing ObjectProperty Ontology OntologyProperty ReflexiveProperty
        Restriction SymmetricProperty Thing TransitiveProperty allValuesFrom annotatedProperty
        annotatedSource annotatedTarget assertionProperty backwardCompatibleWith bottomDataProperty
        bottomObjectProperty cardinality complementOf datatypeComplementOf deprecated differentFrom
        disjointUnionOf disjointWith distinctMembers equivalentClass equivalentProperty hasKey
        hasSelf hasValue imports incompatibleWith intersectionOf inverseOf maxCardinality
        maxQualifiedCardinality members minCardinality minQualifiedCardinality onClass onDataRange
        onDatatype onProperties onProperty oneOf priorVersion propertyChainAxiom
        propertyDisjointWith qualifiedCardinality rational real sameAs someValuesFrom
        sourceIndividual targetIndividual targetValue topDataProperty topObjectProperty unionOf
        versionIRI versionInfo withRestrictions""",
    XSD: """ENTITIES ENTITY ID IDREF IDREFS NCName NMTOKEN NMTOKENS NOTATION Name QName
        anyAtomicType anySimpleType anyType anyURI base64Binary boolean byte date dateTime
        dateTimeStamp dayTimeDuration decimal double duration float gDay gMonth gMonthDay gYear
        gYearMonth hexBinary int integer language long negativeInteger nonNegativeInteger
        nonPositiveInteger normalizedString positiveInteger short string time token unsignedByte
        unsignedInt unsignedLong unsignedShort yearMonthDuration
        assertions enumeration explicitTimezone fractionDigits length maxExclusive maxInclusive
        maxLength minExclusive minInclusive minLength pattern totalDigits whiteSpace""",
}
NAMES = {namespace: frozenset(words.split()) for namespace, words in _WORDS.items()}
