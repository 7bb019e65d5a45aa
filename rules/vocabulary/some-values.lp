% Version 0.96 of the standard lists owl:someValuesFrom. Release 1.01 does not.

known_predicate("owl:someValuesFrom").
