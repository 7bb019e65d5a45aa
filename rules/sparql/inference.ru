# The SPARQL twins of the inference rules. Each section is one rule, under its name.
#
# ${LIBRARY} is the library. A section with ${DATA} runs once for each graph that is reasoned over,
# with ${AXIOMS} as the graph of its axioms. A section in capitals is text that others include.

## scm-sco
INSERT { GRAPH ${LIBRARY} { ?class rdfs:subClassOf ?ancestor } }
WHERE { GRAPH ${LIBRARY} { ?class rdfs:subClassOf ?parent . ?parent rdfs:subClassOf ?ancestor } }

## scm-spo
INSERT { GRAPH ${LIBRARY} { ?property rdfs:subPropertyOf ?ancestor } }
WHERE { GRAPH ${LIBRARY} { ?property rdfs:subPropertyOf/rdfs:subPropertyOf ?ancestor } }

## scm-dom1
INSERT { GRAPH ${LIBRARY} { ?property rdfs:domain ?superclass } }
WHERE { GRAPH ${LIBRARY} { ?property rdfs:domain/rdfs:subClassOf ?superclass } }

## scm-dom2
INSERT { GRAPH ${LIBRARY} { ?property rdfs:domain ?class } }
WHERE { GRAPH ${LIBRARY} { ?property rdfs:subPropertyOf/rdfs:domain ?class } }

## scm-rng1
INSERT { GRAPH ${LIBRARY} { ?property rdfs:range ?superclass } }
WHERE { GRAPH ${LIBRARY} { ?property rdfs:range/rdfs:subClassOf ?superclass } }

## scm-rng2
INSERT { GRAPH ${LIBRARY} { ?property rdfs:range ?class } }
WHERE { GRAPH ${LIBRARY} { ?property rdfs:subPropertyOf/rdfs:range ?class } }

## NARROWER
INSERT { GRAPH ${LIBRARY} { ?narrow rdfs:subClassOf ?wide } }

## scm-avf1
${NARROWER}
WHERE { GRAPH ${LIBRARY} {
  ?narrow owl:onProperty ?property ; owl:allValuesFrom/rdfs:subClassOf ?superclass .
  ?wide owl:allValuesFrom ?superclass ; owl:onProperty ?property
} }

## scm-avf2
${NARROWER}
WHERE { GRAPH ${LIBRARY} {
  ?wide owl:onProperty/rdfs:subPropertyOf ?superproperty ; owl:allValuesFrom ?class .
  ?narrow owl:allValuesFrom ?class ; owl:onProperty ?superproperty
} }

## scm-svf1
${NARROWER}
WHERE { GRAPH ${LIBRARY} {
  ?narrow owl:onProperty ?property ; owl:someValuesFrom/rdfs:subClassOf ?superclass .
  ?wide owl:someValuesFrom ?superclass ; owl:onProperty ?property
} }

## scm-svf2
${NARROWER}
WHERE { GRAPH ${LIBRARY} {
  ?narrow owl:someValuesFrom ?class ; owl:onProperty/rdfs:subPropertyOf ?superproperty .
  ?wide owl:someValuesFrom ?class ; owl:onProperty ?superproperty
} }

## scm-hv
${NARROWER}
WHERE { GRAPH ${LIBRARY} {
  ?narrow owl:hasValue ?value ; owl:onProperty/rdfs:subPropertyOf ?superproperty .
  ?wide owl:hasValue ?value ; owl:onProperty ?superproperty
} }

## scm-int
${NARROWER}
WHERE { GRAPH ${LIBRARY} { ?narrow owl:intersectionOf ?list . ?list rdf:rest*/rdf:first ?wide } }

## scm-uni
${NARROWER}
WHERE { GRAPH ${LIBRARY} { ?wide owl:unionOf ?list . ?list rdf:rest*/rdf:first ?narrow } }

## cls-oo
INSERT { GRAPH ${LIBRARY} { ?member a ?enumeration } }
WHERE { GRAPH ${LIBRARY} { ?enumeration owl:oneOf ?list . ?list rdf:rest*/rdf:first ?member } }

## scm-eqc1
${NARROWER}
WHERE { GRAPH ${LIBRARY} { ?narrow owl:equivalentClass|^owl:equivalentClass ?wide } }

## scm-eqc2
INSERT { GRAPH ${LIBRARY} { ?class owl:equivalentClass ?other } }
WHERE { GRAPH ${LIBRARY} { ?class rdfs:subClassOf ?other ; ^rdfs:subClassOf ?other } }

## scm-eqp1
INSERT { GRAPH ${LIBRARY} { ?property rdfs:subPropertyOf ?other } }
WHERE { GRAPH ${LIBRARY} { ?property owl:equivalentProperty|^owl:equivalentProperty ?other } }

## scm-eqp2
INSERT { GRAPH ${LIBRARY} { ?property owl:equivalentProperty ?other } }
WHERE { GRAPH ${LIBRARY} { ?property rdfs:subPropertyOf ?other ; ^rdfs:subPropertyOf ?other } }

## REFLEXIVE
INSERT { GRAPH ${LIBRARY} {
  ?property rdfs:subPropertyOf ?property ; owl:equivalentProperty ?property
} }

## scm-op
${REFLEXIVE}
WHERE { GRAPH ${LIBRARY} { ?property a owl:ObjectProperty } }

## scm-dp
${REFLEXIVE}
WHERE { GRAPH ${LIBRARY} { ?property a owl:DatatypeProperty } }

## scm-cls
INSERT { GRAPH ${LIBRARY} {
  ?class rdfs:subClassOf ?class, owl:Thing ; owl:equivalentClass ?class .
  owl:Nothing rdfs:subClassOf ?class
} }
WHERE { GRAPH ${LIBRARY} { ?class a owl:Class } }

## TYPE
INSERT { GRAPH ${DATA} { ?this a ?new } }

## VALUE
INSERT { GRAPH ${DATA} { ?this ?new ?value } }

## BACK
INSERT { GRAPH ${DATA} { ?value ?new ?this } }

## HAS_TYPE
GRAPH ${DATA} { ?this a ?class }

## HAS_VALUE
GRAPH ${DATA} { ?this ?property ?value }

## VALUE_HAS_CLASS
{ GRAPH ${DATA} { ?value a ?class } } UNION { GRAPH ${AXIOMS} { ?value a ?class } }

## cax-sco
${TYPE}
WHERE { ${HAS_TYPE} GRAPH ${AXIOMS} { ?class rdfs:subClassOf ?new } }

## prp-spo1
${VALUE}
WHERE { GRAPH ${AXIOMS} { ?property rdfs:subPropertyOf ?new } ${HAS_VALUE} }

## prp-trp
${VALUE}
WHERE {
  GRAPH ${AXIOMS} { ?new a owl:TransitiveProperty }
  GRAPH ${DATA} { ?this ?new ?middle . ?middle ?new ?value }
}

## prp-inv1
${BACK}
WHERE { GRAPH ${AXIOMS} { ?property owl:inverseOf ?new } ${HAS_VALUE} }

## prp-inv2
${BACK}
WHERE { GRAPH ${AXIOMS} { ?new owl:inverseOf ?property } ${HAS_VALUE} }

## cls-uni
${TYPE}
WHERE {
  GRAPH ${AXIOMS} { ?new owl:unionOf ?list . ?list rdf:rest*/rdf:first ?class }
  ${HAS_TYPE}
  FILTER (!isLiteral(?class))
}

## cls-hv1
${VALUE}
WHERE { GRAPH ${AXIOMS} { ?class owl:hasValue ?value ; owl:onProperty ?new } ${HAS_TYPE} }

## cls-hv2
${TYPE}
WHERE { GRAPH ${AXIOMS} { ?new owl:hasValue ?value ; owl:onProperty ?property } ${HAS_VALUE} }

## cax-eqc1
${TYPE}
WHERE { GRAPH ${AXIOMS} { ?class owl:equivalentClass ?new } ${HAS_TYPE} }

## cax-eqc2
${TYPE}
WHERE { GRAPH ${AXIOMS} { ?new owl:equivalentClass ?class } ${HAS_TYPE} }

## cls-svf1
${TYPE}
WHERE {
  GRAPH ${AXIOMS} { ?new owl:someValuesFrom ?class ; owl:onProperty ?property }
  ${HAS_VALUE}
  ${VALUE_HAS_CLASS}
}

## cls-svf2
${TYPE}
WHERE {
  GRAPH ${AXIOMS} { ?new owl:someValuesFrom owl:Thing ; owl:onProperty ?property }
  ${HAS_VALUE}
}

## avf-typing
${TYPE}
WHERE {
  GRAPH ${AXIOMS} { ?new owl:allValuesFrom ?class ; owl:onProperty ?property }
  ${HAS_VALUE}
  ${VALUE_HAS_CLASS}
}

## cls-int1
${TYPE}
WHERE {
  GRAPH ${AXIOMS} { ?new owl:intersectionOf ?list . ?list rdf:first ?class ; rdf:rest+ rdf:nil }
  ${HAS_TYPE}
  FILTER NOT EXISTS {
    GRAPH ${AXIOMS} { ?list rdf:rest*/rdf:first ?member }
    FILTER NOT EXISTS { GRAPH ${DATA} { ?this a ?member } }
  }
}

## prp-eqp1
${VALUE}
WHERE { GRAPH ${AXIOMS} { ?property owl:equivalentProperty ?new } ${HAS_VALUE} }

## prp-eqp2
${VALUE}
WHERE { GRAPH ${AXIOMS} { ?new owl:equivalentProperty ?property } ${HAS_VALUE} }

## prp-symp
${BACK}
WHERE { GRAPH ${AXIOMS} { ?new a owl:SymmetricProperty } GRAPH ${DATA} { ?this ?new ?value } }

## prp-spo2
# SPARQL cannot follow a list of any length. This twin does chains of up to four properties.
${VALUE}
WHERE {
  {
    GRAPH ${AXIOMS} { ?new owl:propertyChainAxiom (?first) }
    GRAPH ${DATA} { ?this ?first ?value }
  } UNION {
    GRAPH ${AXIOMS} { ?new owl:propertyChainAxiom (?first ?second) }
    GRAPH ${DATA} { ?this ?first [ ?second ?value ] }
  } UNION {
    GRAPH ${AXIOMS} { ?new owl:propertyChainAxiom (?first ?second ?third) }
    GRAPH ${DATA} { ?this ?first [ ?second [ ?third ?value ] ] }
  } UNION {
    GRAPH ${AXIOMS} { ?new owl:propertyChainAxiom (?first ?second ?third ?fourth) }
    GRAPH ${DATA} { ?this ?first [ ?second [ ?third [ ?fourth ?value ] ] ] }
  }
}

## prp-key
INSERT { GRAPH ${DATA} { ?this owl:sameAs ?other } }
WHERE {
  GRAPH ${AXIOMS} { ?class owl:hasKey ?key . ?key rdf:first ?property ; rdf:rest+ rdf:nil }
  GRAPH ${DATA} { ?this a ?class ; ?property ?value . ?other ?property ?value ; a ?class }
  FILTER NOT EXISTS {
    GRAPH ${AXIOMS} { ?key rdf:rest*/rdf:first ?member }
    FILTER NOT EXISTS { GRAPH ${DATA} { ?this ?member ?common . ?other ?member ?common } }
  }
}

## eq-sym
INSERT { GRAPH ${DATA} { ?other owl:sameAs ?this } }
WHERE { GRAPH ${DATA} { ?this owl:sameAs ?other } }

## eq-trans
INSERT { GRAPH ${DATA} { ?this owl:sameAs ?other } }
WHERE { GRAPH ${DATA} { ?this owl:sameAs/owl:sameAs ?other } }

## SAME
{ GRAPH ${DATA} { ?old owl:sameAs ?new } } UNION { GRAPH ${AXIOMS} { ?old owl:sameAs ?new } }

## eq-rep-s
INSERT { GRAPH ${DATA} { ?new ?property ?value } }
WHERE { ${SAME} GRAPH ${DATA} { ?old ?property ?value } }

## eq-rep-p
${VALUE}
WHERE { ${SAME} GRAPH ${DATA} { ?this ?old ?value } }

## eq-rep-o
INSERT { GRAPH ${DATA} { ?this ?property ?new } }
WHERE { ${SAME} GRAPH ${DATA} { ?this ?property ?old } }
