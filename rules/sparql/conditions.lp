% Where a twin says less than the rules. `verify --prove` may take these conditions for granted, and
% then states them. unless(Name) holds on the graphs that are left out of a proof that rests on the
% rule or check of that name. One that mentions a term of the twin's own is read on the twin's side.

#const true = "'true'^^xsd:boolean".

% small-bounds: No cardinality is as low as -1,999,999,999, which the rules report for any lower.
unless(("COINS-minCar"; "COINS-maxCar"; "COINS-CAREX")) :- huge_bound(_).
unless(("COINS-QCRMin"; "COINS-QCRMax"; "COINS-QCREx")) :- huge_bound(_).

huge_bound(Restriction) :- bound(Restriction, _, -1999999999).

% plain-lists: Each cell of a list has one stated rdf:first and one stated rdf:rest, inference
% adds none, and rdf:nil has none.
unless(("cls-int1"; "prp-key"; "OWL-hasKey")) :- odd_list(_).

odd_list(Cell) :-
    Link = ("rdf:first"; "rdf:rest"),
    axiom(Cell, Link, One),
    axiom(Cell, Link, Other),
    One != Other.
odd_list(Cell) :-
    Link = ("rdf:first"; "rdf:rest"),
    axiom(Cell, Link, Value),
    not stated(library, Cell, Link, Value).
odd_list(Cell) :- axiom(Cell, "rdf:rest", _), not axiom(Cell, "rdf:first", _).
odd_list(Cell) :- Cell = "rdf:nil", axiom(Cell, ("rdf:first"; "rdf:rest"), _).

% short-chains: No property chain has more than four steps.
unless("prp-spo2") :-
    axiom(_, "owl:propertyChainAxiom", First),
    axiom(First, "rdf:rest", Second),
    axiom(Second, "rdf:rest", Third),
    axiom(Third, "rdf:rest", Fourth),
    axiom(Fourth, "rdf:rest", Fifth),
    axiom(Fifth, "rdf:rest", _).

% ordered-names: Terms that are owl:sameAs are IRIs that were read in the order of their
% names, so both sides count the same one.
unless("eq-count") :- same(_, One, Other), Other < One, @less(@str(Other), @str(One)) != true.
unless("eq-count") :- same(_, One, Other), Other >= One, @less(@str(Other), @str(One)) = true.

% named-classes: No literal stands where a class or a datatype is expected.
unless("support: what is asked") :- expected_class(Class), literal(Class).

expected_class(Class) :- axiom(_, ("rdfs:domain"; "rdfs:range"), Class).
expected_class(Class) :- part(_, Class).
expected_class(Class) :- complement(_, Class).
expected_class(Class) :- filler(_, Class).

% same-spellings: The twin's patterns refuse just the literals that the engine takes to be ill-formed.
% They do not for rdf:XMLLiteral, for one. The proof covers what the check does with such a literal.
unless("OWL-literal") :-
    triple(_, _, _, Value),
    ill_formed(Value),
    datatype(Value, Datatype),
    not any_triple(Datatype, "<urn:coins-asp:twin:misspeltIn>", Value).
unless("OWL-literal") :-
    any_triple(_, "<urn:coins-asp:twin:misspeltIn>", Value),
    not ill_formed(Value).

% plain-patterns: Each xsd:pattern means the same between ^( and )$, where the twin puts it.
% One with a back-reference does not.
unless("support: broken facets") :-
    tried(Term, "xsd:pattern", Limit),
    @matches_facet(@str(Term), @str(Limit)) = true,
    @regex(@str(Term), @concat("^(", @str(Limit), ")$")) != true.
unless("support: broken facets") :-
    tried(Term, "xsd:pattern", Limit),
    @matches_facet(@str(Term), @str(Limit)) != true,
    @regex(@str(Term), @concat("^(", @str(Limit), ")$")) = true.
