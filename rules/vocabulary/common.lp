% The OWL vocabulary that every COINS profile knows.

known_object("owl:Class"; "owl:Restriction"; "owl:AllDisjointClasses"; "owl:Thing").
known_object("owl:ObjectProperty"; "owl:DatatypeProperty"; "owl:AnnotationProperty").
known_object("owl:FunctionalProperty"; "owl:TransitiveProperty").
known_object("owl:topObjectProperty"; "owl:topDataProperty").
known_object("owl:Ontology"; "owl:NamedIndividual"; "owl:Annotation").

known_predicate("owl:onProperty"; "owl:onClass"; "owl:allValuesFrom"; "owl:hasValue").
known_predicate("owl:minCardinality"; "owl:minQualifiedCardinality").
known_predicate("owl:maxCardinality"; "owl:maxQualifiedCardinality").
known_predicate("owl:cardinality"; "owl:qualifiedCardinality").
known_predicate("owl:unionOf"; "owl:intersectionOf"; "owl:oneOf").
known_predicate("owl:disjointWith"; "owl:members"; "owl:distinctMembers").
known_predicate("owl:inverseOf"; "owl:imports").

% These are allowed, and mean nothing.
known_predicate("owl:annotatedSource"; "owl:annotatedProperty"; "owl:annotatedTarget").
known_predicate("owl:versionIRI"; "owl:versionInfo"; "owl:priorVersion"; "owl:deprecated").
known_predicate("owl:backwardCompatibleWith"; "owl:incompatibleWith").
