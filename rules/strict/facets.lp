% The facets of a restricted datatype. Values are compared as in SPARQL, and one that cannot be
% compared breaks the facet.

#const true = "'true'^^xsd:boolean".

facet(Datatype, Facet, Limit) :-
    axiom(Datatype, "owl:withRestrictions", List),
    axiom_list_member(List, Entry),
    axiom(Entry, Facet, Limit),
    known_facet(Facet).

list_cell(Graph, List, List) :- triple(Graph, _, "owl:withRestrictions", List).

known_facet("xsd:minInclusive"; "xsd:minExclusive"; "xsd:maxInclusive"; "xsd:maxExclusive").
known_facet("xsd:length"; "xsd:minLength"; "xsd:maxLength"; "xsd:pattern"; "rdf:langRange").

tried(Term, Facet, Limit) :- asked(Term, Datatype), facet(Datatype, Facet, Limit), literal(Term).

breaks_facet(Term, Datatype) :-
    asked(Term, Datatype),
    facet(Datatype, Facet, Limit),
    not keeps(Term, Facet, Limit).

keeps(Term, "xsd:minInclusive", Limit) :-
    tried(Term, "xsd:minInclusive", Limit),
    @at_least(Term, Limit) = true.
keeps(Term, "xsd:minExclusive", Limit) :-
    tried(Term, "xsd:minExclusive", Limit),
    @greater(Term, Limit) = true.
keeps(Term, "xsd:maxInclusive", Limit) :-
    tried(Term, "xsd:maxInclusive", Limit),
    @at_most(Term, Limit) = true.
keeps(Term, "xsd:maxExclusive", Limit) :-
    tried(Term, "xsd:maxExclusive", Limit),
    @less(Term, Limit) = true.
keeps(Term, "xsd:length", Limit) :-
    tried(Term, "xsd:length", Limit),
    @equal(@strlen(@str(Term)), Limit) = true.
keeps(Term, "xsd:minLength", Limit) :-
    tried(Term, "xsd:minLength", Limit),
    @at_least(@strlen(@str(Term)), Limit) = true.
keeps(Term, "xsd:maxLength", Limit) :-
    tried(Term, "xsd:maxLength", Limit),
    @at_most(@strlen(@str(Term)), Limit) = true.
keeps(Term, "xsd:pattern", Limit) :-
    tried(Term, "xsd:pattern", Limit),
    @matches_facet(@str(Term), @str(Limit)) = true.
keeps(Term, "rdf:langRange", Limit) :-
    tried(Term, "rdf:langRange", Limit),
    @langmatches(@lang(Term), @str(Limit)) = true.
