% Checks on values and types, and on what a model may contain.

% COINS-DTVC: The literal of a datatype property has the datatype that is its range.
violation("COINS-DTVC", Individual, (Property, Value, Datatype, Expected)) :-
    axiom(Property, "rdf:type", "owl:DatatypeProperty"),
    axiom(Property, "rdfs:range", Expected),
    checked(Individual, Property, Value),
    datatype(Value, Datatype),
    Datatype != Expected.

% COINS-DPVL: The value of a datatype property is a literal.
violation("COINS-DPVL", Individual, (Property, Value)) :-
    axiom(Property, "rdf:type", "owl:DatatypeProperty"),
    checked(Individual, Property, Value),
    not literal(Value).

% COINS-OPVU: The value of an object property is an IRI.
violation("COINS-OPVU", Individual, (Property, Value)) :-
    axiom(Property, "rdf:type", "owl:ObjectProperty"),
    checked(Individual, Property, Value),
    not iri(Value).

% COINS-dom: The subject of an object property has every type that the domain demands.
violation("COINS-dom", Individual, (Property, Value)) :-
    axiom(Property, "rdf:type", "owl:ObjectProperty"),
    axiom(Property, "rdfs:domain", Class),
    checked(Individual, Property, Value),
    not has_type(Individual, Class).

% COINS-rng: The value of an object property has every type that the range demands.
violation("COINS-rng", Individual, (Property, Value)) :-
    axiom(Property, "rdf:type", "owl:ObjectProperty"),
    axiom(Property, "rdfs:range", Class),
    checked(Individual, Property, Value),
    not has_type(Value, Class).

% COINS-UO: A union is abstract: its members have one of the types that it lists.
violation("COINS-UO", Individual, (Union,)) :-
    axiom(Union, "owl:unionOf", List),
    checked(Individual, "rdf:type", Union),
    not has_listed_type(Individual, List).

has_listed_type(Individual, List) :-
    axiom(_, "owl:unionOf", List),
    axiom_list_member(List, Class),
    has_type(Individual, Class).

% COINS-IS: A member of an intersection has all the types that it lists.
violation("COINS-IS", Individual, (Intersection,)) :-
    lacks_listed_type(Individual, Intersection, _).

lacks_listed_type(Individual, Intersection, Class) :-
    axiom(Intersection, "owl:intersectionOf", List),
    axiom_list_member(List, Class),
    checked(Individual, "rdf:type", Intersection),
    not has_type(Individual, Class).

% COINS-cax-dw: No individual has two types that owl:disjointWith separates.
violation("COINS-cax-dw", Individual, (Class, Other)) :-
    disjoint_with(Class, Other),
    checked(Individual, "rdf:type", Class),
    checked(Individual, "rdf:type", Other),
    Class <= Other.

disjoint_with(Class, Other) :- axiom(Class, "owl:disjointWith", Other).
disjoint_with(Class, Other) :- axiom(Other, "owl:disjointWith", Class).

% COINS-cax-adx: No individual has two types that owl:AllDisjointClasses separates.
violation("COINS-cax-adx", Individual, (Class, Other)) :-
    disjoint_type(Individual, List, Class),
    disjoint_type(Individual, List, Other),
    Class < Other.

disjoint_type(Individual, List, Class) :-
    axiom(Group, "rdf:type", "owl:AllDisjointClasses"),
    axiom(Group, "owl:members", List),
    axiom_list_member(List, Class),
    checked(Individual, "rdf:type", Class).

% COINS-CCO: Whatever has a type in the model is a cbim:Concept or an owl:Ontology.
violation("COINS-CCO", Individual, ()) :-
    triple(model, Individual, "rdf:type", _),
    not has_type(Individual, "cbim:Concept"),
    not has_type(Individual, "owl:Ontology").

% COINS-NSWO: A model uses no class or other term of RDF, RDFS or OWL as an object.
violation("COINS-NSWO", Subject, (Property, Value)) :-
    triple(model, Subject, Property, Value),
    begins_with(Value, ("rdf:"; "rdfs:"; "owl:")),
    iri(Value),
    not allowed_in_model(Value).

allowed_in_model("owl:Thing"; "owl:Nothing"; "owl:Ontology"; "owl:NamedIndividual").

% COINS-NSCO: A model states no subclass.
violation("COINS-NSCO", Class, (Superclass,)) :-
    stated(model, Class, "rdfs:subClassOf", Superclass).

% COINS-NSPO: A model states no subproperty.
violation("COINS-NSPO", Property, (Superproperty,)) :-
    stated(model, Property, "rdfs:subPropertyOf", Superproperty).
