% Data rules: each runs on a Graph, with the axioms of that graph's Schema (see graphs/).
% The names are those of the OWL 2 RL tables. Only RDF is inferred: no literal becomes a subject,
% and only an IRI becomes a predicate.

% cax-sco: A member of a class is a member of its superclasses.
triple(Graph, Individual, "rdf:type", Superclass) :-
    axioms_for(Graph, Schema),
    triple(Schema, Class, "rdfs:subClassOf", Superclass),
    triple(Graph, Individual, "rdf:type", Class).

% prp-spo1: A value of a property is a value of its superproperties.
triple(Graph, Individual, Superproperty, Value) :-
    axioms_for(Graph, Schema),
    triple(Schema, Property, "rdfs:subPropertyOf", Superproperty),
    triple(Graph, Individual, Property, Value),
    iri(Superproperty).

% prp-trp: Two steps along a transitive property make one.
triple(Graph, Start, Property, End) :-
    axioms_for(Graph, Schema),
    triple(Schema, Property, "rdf:type", "owl:TransitiveProperty"),
    triple(Graph, Start, Property, Middle),
    triple(Graph, Middle, Property, End).

% prp-inv1: A property's inverse leads back.
triple(Graph, Value, Inverse, Individual) :-
    axioms_for(Graph, Schema),
    triple(Schema, Property, "owl:inverseOf", Inverse),
    triple(Graph, Individual, Property, Value),
    iri(Inverse),
    not literal(Value).

% prp-inv2: A property leads back from its inverse.
triple(Graph, Value, Property, Individual) :-
    axioms_for(Graph, Schema),
    triple(Schema, Property, "owl:inverseOf", Inverse),
    triple(Graph, Individual, Inverse, Value),
    iri(Property),
    not literal(Value).

% cls-uni: A member of one of the classes of a union is a member of the union.
triple(Graph, Individual, "rdf:type", Union) :-
    axioms_for(Graph, Schema),
    triple(Schema, Union, "owl:unionOf", List),
    list_member(Schema, List, Class),
    triple(Graph, Individual, "rdf:type", Class),
    not literal(Class).

% cls-hv1: A hasValue restriction supplies its value to its members.
triple(Graph, Individual, Property, Value) :-
    axioms_for(Graph, Schema),
    triple(Schema, Restriction, "owl:onProperty", Property),
    triple(Schema, Restriction, "owl:hasValue", Value),
    triple(Graph, Individual, "rdf:type", Restriction),
    iri(Property).

% cls-hv2: Whatever has the value of a hasValue restriction is a member of it.
triple(Graph, Individual, "rdf:type", Restriction) :-
    axioms_for(Graph, Schema),
    triple(Schema, Restriction, "owl:onProperty", Property),
    triple(Schema, Restriction, "owl:hasValue", Value),
    triple(Graph, Individual, Property, Value).

% cax-eqc1: A member of a class is a member of the classes that it is equivalent to.
triple(Graph, Individual, "rdf:type", Other) :-
    axioms_for(Graph, Schema),
    triple(Schema, Class, "owl:equivalentClass", Other),
    triple(Graph, Individual, "rdf:type", Class).

% cax-eqc2: A member of a class is a member of the classes that are equivalent to it.
triple(Graph, Individual, "rdf:type", Other) :-
    axioms_for(Graph, Schema),
    triple(Schema, Other, "owl:equivalentClass", Class),
    triple(Graph, Individual, "rdf:type", Class).

% The type of a value may stand beside the axioms, as that of a code list's member does.
value_type(Graph, Value, Class) :-
    axioms_for(Graph, _),
    triple(Graph, Value, "rdf:type", Class).
value_type(Graph, Value, Class) :-
    axioms_for(Graph, Schema),
    triple(Schema, Value, "rdf:type", Class).

% cls-svf1: Whatever has a value of the class of a someValuesFrom restriction is a member of it.
triple(Graph, Individual, "rdf:type", Restriction) :-
    axioms_for(Graph, Schema),
    triple(Schema, Restriction, "owl:onProperty", Property),
    triple(Schema, Restriction, "owl:someValuesFrom", Class),
    triple(Graph, Individual, Property, Value),
    value_type(Graph, Value, Class).

% cls-svf2: Any value makes a member of a restriction to someValuesFrom owl:Thing.
triple(Graph, Individual, "rdf:type", Restriction) :-
    axioms_for(Graph, Schema),
    triple(Schema, Restriction, "owl:onProperty", Property),
    triple(Schema, Restriction, "owl:someValuesFrom", "owl:Thing"),
    triple(Graph, Individual, Property, _).

% avf-typing: Whatever has a value of the class of an allValuesFrom restriction is a member of it.
triple(Graph, Individual, "rdf:type", Restriction) :-
    axioms_for(Graph, Schema),
    triple(Schema, Restriction, "owl:onProperty", Property),
    triple(Schema, Restriction, "owl:allValuesFrom", Class),
    triple(Graph, Individual, Property, Value),
    value_type(Graph, Value, Class).

% cls-int1: A member of all the classes of an intersection is a member of the intersection.
triple(Graph, Individual, "rdf:type", Intersection) :-
    axioms_for(Graph, Schema),
    triple(Schema, Intersection, "owl:intersectionOf", List),
    has_types_before(Graph, Individual, List, "rdf:nil").

% The individual has the type in each cell of an intersection's list that comes before Next.
has_types_before(Graph, Individual, List, Next) :-
    axioms_for(Graph, Schema),
    triple(Schema, _, "owl:intersectionOf", List),
    triple(Schema, List, "rdf:first", Class),
    triple(Schema, List, "rdf:rest", Next),
    triple(Graph, Individual, "rdf:type", Class).
has_types_before(Graph, Individual, List, Next) :-
    axioms_for(Graph, Schema),
    has_types_before(Graph, Individual, List, Cell),
    triple(Schema, Cell, "rdf:first", Class),
    triple(Schema, Cell, "rdf:rest", Next),
    triple(Graph, Individual, "rdf:type", Class).

% prp-eqp1: A value of a property is a value of the properties that it is equivalent to.
triple(Graph, Individual, Other, Value) :-
    axioms_for(Graph, Schema),
    triple(Schema, Property, "owl:equivalentProperty", Other),
    triple(Graph, Individual, Property, Value),
    iri(Other).

% prp-eqp2: A value of a property is a value of the properties that are equivalent to it.
triple(Graph, Individual, Other, Value) :-
    axioms_for(Graph, Schema),
    triple(Schema, Other, "owl:equivalentProperty", Property),
    triple(Graph, Individual, Property, Value),
    iri(Other).

% prp-symp: A symmetric property leads back.
triple(Graph, Value, Property, Individual) :-
    axioms_for(Graph, Schema),
    triple(Schema, Property, "rdf:type", "owl:SymmetricProperty"),
    triple(Graph, Individual, Property, Value),
    not literal(Value).

% prp-spo2: A path along the chain of a property gives a value of that property.
triple(Graph, Start, Property, End) :-
    axioms_for(Graph, Schema),
    triple(Schema, Property, "owl:propertyChainAxiom", List),
    path_before(Graph, Start, End, List, "rdf:nil"),
    iri(Property).

% The properties in the cells of a chain that come before Next lead from Start to End.
path_before(Graph, Start, End, List, Next) :-
    axioms_for(Graph, Schema),
    triple(Schema, _, "owl:propertyChainAxiom", List),
    triple(Schema, List, "rdf:first", Property),
    triple(Schema, List, "rdf:rest", Next),
    triple(Graph, Start, Property, End).
path_before(Graph, Start, End, List, Next) :-
    axioms_for(Graph, Schema),
    path_before(Graph, Start, Middle, List, Cell),
    triple(Schema, Cell, "rdf:first", Property),
    triple(Schema, Cell, "rdf:rest", Next),
    triple(Graph, Middle, Property, End).
