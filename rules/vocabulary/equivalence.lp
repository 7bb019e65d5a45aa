% What Lite+Eq adds to the vocabulary. Release 1.01 allows it too, but infers nothing from it.

known_predicate("owl:equivalentClass").
