% Checks on hasValue and allValuesFrom restrictions, which release 1.01 added.

% A member of a restriction, and the property that is restricted.
restricted(Individual, Property, Restriction) :-
    axiom(Restriction, "rdf:type", "owl:Restriction"),
    axiom(Restriction, "owl:onProperty", Property),
    checked(Individual, "rdf:type", Restriction).

% COINS-HVC: A member of a hasValue restriction has that value.
violation("COINS-HVC", Individual, (Property, Value, Restriction)) :-
    restricted(Individual, Property, Restriction),
    axiom(Restriction, "owl:hasValue", Value),
    not checked(Individual, Property, Value).

% COINS-AVFClass: The values of a member of an allValuesFrom restriction have its class.
violation("COINS-AVFClass", Individual, (Property, Value, Restriction)) :-
    restricted(Individual, Property, Restriction),
    axiom(Restriction, "owl:allValuesFrom", Class),
    axiom(Class, "rdf:type", "owl:Class"),
    not axiom(Class, "owl:oneOf", _),
    checked(Individual, Property, Value),
    not has_type(Value, Class).

% COINS-AVFOneOf: A member of a restriction to an enumeration has a value from it.
violation("COINS-AVFOneOf", Individual, (Property, Restriction)) :-
    restricted(Individual, Property, Restriction),
    enumerated_value(Restriction, _),
    not has_enumerated_value(Individual, Property, Restriction).

enumerated_value(Restriction, Value) :-
    axiom(Restriction, "owl:allValuesFrom", Enumeration),
    axiom(Enumeration, "owl:oneOf", List),
    axiom_list_member(List, Value).

has_enumerated_value(Individual, Property, Restriction) :-
    restricted(Individual, Property, Restriction),
    enumerated_value(Restriction, Value),
    checked(Individual, Property, Value).

% COINS-DTC: Where a restriction demands xsd:string, no value has a language tag.
violation("COINS-DTC", Individual, (Property, Value, Expected)) :-
    restricted(Individual, Property, Restriction),
    axiom(Property, "rdf:type", "owl:DatatypeProperty"),
    axiom(Restriction, "owl:allValuesFrom", Expected),
    Expected = "xsd:string",
    checked(Individual, Property, Value),
    datatype(Value, "rdf:langString").
