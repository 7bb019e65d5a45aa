% Schema rules: from library to library. The names are those of the OWL 2 RL tables.
% No rule infers a triple that has a literal as its subject.

% scm-sco: A superclass of a superclass is a superclass.
triple(library, Class, "rdfs:subClassOf", Ancestor) :-
    triple(library, Class, "rdfs:subClassOf", Parent),
    triple(library, Parent, "rdfs:subClassOf", Ancestor).

% scm-spo: A superproperty of a superproperty is a superproperty.
triple(library, Property, "rdfs:subPropertyOf", Ancestor) :-
    triple(library, Property, "rdfs:subPropertyOf", Parent),
    triple(library, Parent, "rdfs:subPropertyOf", Ancestor).

% scm-dom1: A superclass of a domain is a domain.
triple(library, Property, "rdfs:domain", Superclass) :-
    triple(library, Property, "rdfs:domain", Class),
    triple(library, Class, "rdfs:subClassOf", Superclass).

% scm-dom2: A property has the domains of its superproperties.
triple(library, Property, "rdfs:domain", Class) :-
    triple(library, Property, "rdfs:subPropertyOf", Superproperty),
    triple(library, Superproperty, "rdfs:domain", Class).

% scm-rng1: A superclass of a range is a range.
triple(library, Property, "rdfs:range", Superclass) :-
    triple(library, Property, "rdfs:range", Class),
    triple(library, Class, "rdfs:subClassOf", Superclass).

% scm-rng2: A property has the ranges of its superproperties.
triple(library, Property, "rdfs:range", Class) :-
    triple(library, Property, "rdfs:subPropertyOf", Superproperty),
    triple(library, Superproperty, "rdfs:range", Class).

% scm-avf1: "Only values of a class" implies "only values of its superclass".
triple(library, Narrow, "rdfs:subClassOf", Wide) :-
    triple(library, Narrow, "owl:onProperty", Property),
    triple(library, Narrow, "owl:allValuesFrom", Class),
    triple(library, Class, "rdfs:subClassOf", Superclass),
    triple(library, Wide, "owl:onProperty", Property),
    triple(library, Wide, "owl:allValuesFrom", Superclass).

% scm-avf2: "Only values of a class" for a property implies the same for its subproperties.
triple(library, Narrow, "rdfs:subClassOf", Wide) :-
    triple(library, Narrow, "owl:onProperty", Superproperty),
    triple(library, Narrow, "owl:allValuesFrom", Class),
    triple(library, Property, "rdfs:subPropertyOf", Superproperty),
    triple(library, Wide, "owl:onProperty", Property),
    triple(library, Wide, "owl:allValuesFrom", Class).

% scm-svf1: "Some value of a class" implies "some value of its superclass".
triple(library, Narrow, "rdfs:subClassOf", Wide) :-
    triple(library, Narrow, "owl:onProperty", Property),
    triple(library, Narrow, "owl:someValuesFrom", Class),
    triple(library, Class, "rdfs:subClassOf", Superclass),
    triple(library, Wide, "owl:onProperty", Property),
    triple(library, Wide, "owl:someValuesFrom", Superclass).

% scm-svf2: "Some value of a class" for a property implies the same for its superproperties.
triple(library, Narrow, "rdfs:subClassOf", Wide) :-
    triple(library, Narrow, "owl:onProperty", Property),
    triple(library, Narrow, "owl:someValuesFrom", Class),
    triple(library, Property, "rdfs:subPropertyOf", Superproperty),
    triple(library, Wide, "owl:onProperty", Superproperty),
    triple(library, Wide, "owl:someValuesFrom", Class).

% scm-hv: "Has this value" for a property implies the same for its superproperties.
triple(library, Narrow, "rdfs:subClassOf", Wide) :-
    triple(library, Narrow, "owl:onProperty", Property),
    triple(library, Narrow, "owl:hasValue", Value),
    triple(library, Property, "rdfs:subPropertyOf", Superproperty),
    triple(library, Wide, "owl:onProperty", Superproperty),
    triple(library, Wide, "owl:hasValue", Value).

% scm-int: An intersection is a subclass of each of its members.
triple(library, Intersection, "rdfs:subClassOf", Member) :-
    triple(library, Intersection, "owl:intersectionOf", List),
    list_member(library, List, Member).

% scm-uni: Each member of a union is a subclass of the union.
triple(library, Member, "rdfs:subClassOf", Union) :-
    triple(library, Union, "owl:unionOf", List),
    list_member(library, List, Member),
    not literal(Member).

% cls-oo: What an enumeration lists is a member of it.
triple(library, Member, "rdf:type", Enumeration) :-
    triple(library, Enumeration, "owl:oneOf", List),
    list_member(library, List, Member),
    not literal(Member).

% scm-eqc1: Equivalent classes are subclasses of each other.
triple(library, Class, "rdfs:subClassOf", Other) :-
    triple(library, Class, "owl:equivalentClass", Other).
triple(library, Other, "rdfs:subClassOf", Class) :-
    triple(library, Class, "owl:equivalentClass", Other),
    not literal(Other).

% scm-eqc2: Classes that are subclasses of each other are equivalent.
triple(library, Class, "owl:equivalentClass", Other) :-
    triple(library, Class, "rdfs:subClassOf", Other),
    triple(library, Other, "rdfs:subClassOf", Class).

% scm-eqp1: Equivalent properties are subproperties of each other.
triple(library, Property, "rdfs:subPropertyOf", Other) :-
    triple(library, Property, "owl:equivalentProperty", Other).
triple(library, Other, "rdfs:subPropertyOf", Property) :-
    triple(library, Property, "owl:equivalentProperty", Other),
    not literal(Other).

% scm-eqp2: Properties that are subproperties of each other are equivalent.
triple(library, Property, "owl:equivalentProperty", Other) :-
    triple(library, Property, "rdfs:subPropertyOf", Other),
    triple(library, Other, "rdfs:subPropertyOf", Property).

% scm-op: An object property is its own subproperty and equivalent.
triple(library, Property, ("rdfs:subPropertyOf"; "owl:equivalentProperty"), Property) :-
    triple(library, Property, "rdf:type", "owl:ObjectProperty").

% scm-dp: A datatype property is its own subproperty and equivalent.
triple(library, Property, ("rdfs:subPropertyOf"; "owl:equivalentProperty"), Property) :-
    triple(library, Property, "rdf:type", "owl:DatatypeProperty").

% scm-cls: A class is its own subclass and equivalent, and lies between owl:Nothing and owl:Thing.
triple(library, Class, ("rdfs:subClassOf"; "owl:equivalentClass"), Class) :-
    triple(library, Class, "rdf:type", "owl:Class").
triple(library, Class, "rdfs:subClassOf", "owl:Thing") :-
    triple(library, Class, "rdf:type", "owl:Class").
triple(library, "owl:Nothing", "rdfs:subClassOf", Class) :-
    triple(library, Class, "rdf:type", "owl:Class").
