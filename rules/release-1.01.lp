% Checks that release 1.01 defines in its own way. In that profile they replace their namesakes.
% They report the rows of the official queries, quirks included: a bound is its literal, so "1"
% and "01" make two rows, and a restriction counts only if it is typed as one.

% A restriction bounds the values that each of its live members has for its property.
bounded_by_literal(Individual, Property, Kind, Literal, Restriction) :-
    bound_literal(Restriction, Kind, Literal),
    restricted(Individual, Property, Restriction),
    not expired(Individual).

% COINS-minCar: A member of a restriction has at least the minimum number of values.
violation_of("COINS-minCar", Individual, (Property, Bound, Count), Restriction) :-
    bounded_by_literal(Individual, Property, minimum, Bound, Restriction),
    integer_value(Bound, Minimum),
    Count = #count { Value : live_value(Individual, Property, Value) },
    Count < Minimum.

% COINS-maxCar: A member of a restriction has at most the maximum number of values.
violation_of("COINS-maxCar", Individual, (Property, Bound, Count), Restriction) :-
    bounded_by_literal(Individual, Property, maximum, Bound, Restriction),
    integer_value(Bound, Maximum),
    live_value(Individual, Property, _),
    Count = #count { Value : live_value(Individual, Property, Value) },
    Count > Maximum.

% COINS-CAREX: A member of a restriction has exactly the given number of values.
violation_of("COINS-CAREX", Individual, (Property, Bound, Count), Restriction) :-
    bounded_by_literal(Individual, Property, exact, Bound, Restriction),
    integer_value(Bound, Demanded),
    Count = #count { Value : live_value(Individual, Property, Value) },
    Count != Demanded.

% A qualified minimum or maximum counts the values that have any onClass of the restriction.
pooled_count(Individual, Property, Kind, Literal, Count, Restriction) :-
    Kind = (qualified_minimum; qualified_maximum),
    bounded_by_literal(Individual, Property, Kind, Literal, Restriction),
    axiom(Restriction, "owl:onClass", _),
    Count = #count {
        Value :
            live_value(Individual, Property, Value),
            axiom(Restriction, "owl:onClass", Class),
            has_type(Value, Class)
    }.

% COINS-QCRMin: A member of a restriction has at least the minimum number of values of a class.
violation_of("COINS-QCRMin", Individual, (Property, Bound, Count), Restriction) :-
    pooled_count(Individual, Property, qualified_minimum, Bound, Count, Restriction),
    integer_value(Bound, Minimum),
    Count < Minimum.

% COINS-QCRMax: A member of a restriction has at most the maximum number of values of a class.
violation_of("COINS-QCRMax", Individual, (Property, Bound, Count, Restriction), Restriction) :-
    pooled_count(Individual, Property, qualified_maximum, Bound, Count, Restriction),
    integer_value(Bound, Maximum),
    Count > Maximum,
    Count > 0.
violation_of("COINS-QCRMax", Individual, (Property, Bound, Count, Restriction), Restriction) :-
    below_zero(Bound),
    pooled_count(Individual, Property, qualified_maximum, Bound, Count, Restriction),
    Count = 0,
    not has_typed_value(Individual).

% Below zero, a maximum is broken without a value too, unless the individual has any with a type.
below_zero(Literal) :-
    bound_literal(_, qualified_maximum, Literal),
    integer_value(Literal, Maximum),
    Maximum < 0.

has_typed_value(Individual) :-
    below_zero(Bound),
    bounded_by_literal(Individual, _, qualified_maximum, Bound, _),
    live_value(Individual, _, Value),
    has_type(Value, _).

% COINS-QCREx: A member of a restriction has exactly the given number of values of a class.
violation_of("COINS-QCREx", Individual, (Property, Bound, Class, Count), Restriction) :-
    bounded_by_literal(Individual, Property, qualified_exact, Bound, Restriction),
    axiom(Restriction, "owl:onClass", Class),
    Count = #count { Value : live_value(Individual, Property, Value), has_type(Value, Class) },
    comparable_number(Bound),
    not whole_number(Bound, Count).

% NaN cannot be compared with a count, nor can a number that is misspelt or out of range.
comparable_number(Literal) :-
    bound_literal(_, qualified_exact, Literal),
    @compare(Literal, 0) >= -1.

% This check alone does not cast its bound: the string "1" is no number, and 1.5 is not 1.
whole_number(Literal, Number) :-
    bound_literal(_, qualified_exact, Literal),
    integer_value(Literal, Number),
    not fraction(Literal).

% COINS-UO: A union is abstract: its members have one of the types that it lists.
violation_of("COINS-UO", Individual, (), Union) :-
    axiom(Union, "owl:unionOf", List),
    checked(Individual, "rdf:type", Union),
    not has_listed_type(Individual, List).

% COINS-Cax-adx: No individual has two types that owl:AllDisjointClasses separates, in either order.
violation("COINS-Cax-adx", Individual, (Class, Other)) :-
    disjoint_type(Individual, List, Class),
    disjoint_type(Individual, List, Other),
    Class != Other,
    not literal(Class).
violation("COINS-Cax-adx", Individual, (Class, Other)) :-
    disjoint_type(Individual, List, Class),
    literal(Class),
    disjoint_type(Individual, List, Other),
    @unequal(Class, Other) = "'true'^^xsd:boolean".

% COINS-cax-dw: No individual has the two types of an owl:disjointWith statement.
violation("COINS-cax-dw", Individual, (Class, Other)) :-
    axiom(Class, "owl:disjointWith", Other),
    checked(Individual, "rdf:type", Class),
    checked(Individual, "rdf:type", Other).

% COINS 2.0 Lite predicates: The library uses only the OWL predicates that the profile knows.
violation("COINS 2.0 Lite predicates", Subject, (Property, Value)) :-
    stated(library, Subject, Property, Value),
    begins_with(Property, "owl:"),
    not known_predicate(Property).

% COINS 2.0 Lite objects: The library uses only the OWL classes that the profile knows.
violation("COINS 2.0 Lite objects", Subject, (Property, Value)) :-
    stated(library, Subject, Property, Value),
    begins_with(Value, "owl:"),
    not known_object(Value).

% Here the core model is not exempt.
unknown_term(Term) :- owl_use(_, predicate, Term, _), not known_predicate(Term).
unknown_term(Term) :- owl_use(_, object, Term, _), not known_object(Term).
