% Checks on the number of values. Expired individuals take no part, on either side.

% The six kinds of bound.
bound_literal(Restriction, minimum, Literal) :- axiom(Restriction, "owl:minCardinality", Literal).
bound_literal(Restriction, maximum, Literal) :- axiom(Restriction, "owl:maxCardinality", Literal).
bound_literal(Restriction, exact, Literal) :- axiom(Restriction, "owl:cardinality", Literal).
bound_literal(Restriction, qualified_minimum, Literal) :-
    axiom(Restriction, "owl:minQualifiedCardinality", Literal).
bound_literal(Restriction, qualified_maximum, Literal) :-
    axiom(Restriction, "owl:maxQualifiedCardinality", Literal).
bound_literal(Restriction, qualified_exact, Literal) :-
    axiom(Restriction, "owl:qualifiedCardinality", Literal).

% A bound is read as a number, whatever its datatype.
bound(Restriction, Kind, Bound) :-
    bound_literal(Restriction, Kind, Literal),
    integer_value(Literal, Bound).

% A restriction bounds the values that each of its live members has for its property.
bounded(Individual, Property, Kind, Bound, Restriction) :-
    bound(Restriction, Kind, Bound),
    axiom(Restriction, "owl:onProperty", Property),
    checked(Individual, "rdf:type", Restriction),
    not expired(Individual).

% COINS-minCar: A member of a restriction has at least the minimum number of values.
violation_of("COINS-minCar", Individual, (Property, Bound, Count), Restriction) :-
    bounded(Individual, Property, minimum, Bound, Restriction),
    Count = #count { Value : live_value(Individual, Property, Value) },
    Count < Bound.

% COINS-maxCar: A member of a restriction has at most the maximum number of values.
violation_of("COINS-maxCar", Individual, (Property, Bound, Count), Restriction) :-
    bounded(Individual, Property, maximum, Bound, Restriction),
    live_value(Individual, Property, _),
    Count = #count { Value : live_value(Individual, Property, Value) },
    Count > Bound.

% COINS-CAREX: A member of a restriction has exactly the given number of values.
violation_of("COINS-CAREX", Individual, (Property, Bound, Count), Restriction) :-
    bounded(Individual, Property, exact, Bound, Restriction),
    Count = #count { Value : live_value(Individual, Property, Value) },
    Count != Bound.

% A qualified bound counts the values of its class. Every value is an owl:Thing.
qualified_count(Individual, Property, Kind, Bound, Class, Count, Restriction) :-
    Kind = (qualified_minimum; qualified_maximum; qualified_exact),
    bounded(Individual, Property, Kind, Bound, Restriction),
    axiom(Restriction, "owl:onClass", Class),
    Count = #count {
        Value : live_value(Individual, Property, Value), has_type(Value, Class);
        Value : live_value(Individual, Property, Value), Class = "owl:Thing"
    }.

% COINS-QCRMin: A member of a restriction has at least the minimum number of values of a class.
violation_of("COINS-QCRMin", Individual, (Property, Bound, Class, Count), Restriction) :-
    qualified_count(Individual, Property, qualified_minimum, Bound, Class, Count, Restriction),
    Count < Bound.

% COINS-QCRMax: A member of a restriction has at most the maximum number of values of a class.
violation_of("COINS-QCRMax", Individual, (Property, Bound, Class, Count), Restriction) :-
    qualified_count(Individual, Property, qualified_maximum, Bound, Class, Count, Restriction),
    Count > Bound.

% COINS-QCREx: A member of a restriction has exactly the given number of values of a class.
violation_of("COINS-QCREx", Individual, (Property, Bound, Class, Count), Restriction) :-
    qualified_count(Individual, Property, qualified_exact, Bound, Class, Count, Restriction),
    Count != Bound.

% COINS-FUP: A functional property has at most one value.
violation("COINS-FUP", Individual, (Property, Count)) :-
    axiom(Property, "rdf:type", "owl:FunctionalProperty"),
    live_value(Individual, Property, _),
    not expired(Individual),
    Count = #count { Value : live_value(Individual, Property, Value) },
    Count > 1.

% COINS-bound: A cardinality that is not a whole number from zero up cannot be checked.
warning("COINS-bound", Restriction, (Bound,)) :-
    bound_literal(Restriction, _, Bound),
    not natural_number(Bound).

natural_number(Literal) :-
    bound_literal(_, _, Literal),
    integer_value(Literal, Number),
    Number >= 0,
    not fraction(Literal).
