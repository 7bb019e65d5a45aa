% What the rules of the profile "full" give a meaning to.

known_predicate("owl:sameAs"; "owl:equivalentProperty"; "owl:hasKey"; "owl:propertyChainAxiom").
known_object("owl:SymmetricProperty"; "owl:Nothing").
