% The constraining elements of RDF-CV, as templates in the words of common.lp.
%
% fault(Node, Details) becomes a violation of the constraint, and remark(Node, Details) a warning.
% Each rule here is named after its element. elements.toml has their other names.

#const true = "'true'^^xsd:boolean".

% functional-properties: A node has at most one value for each property.
fault(Node, (Property, Count)) :-
    left(Property),
    has(Node, Property),
    Count = #count { Value : value(Node, Property, Value) },
    Count > 1.

% inverse-functional-properties: No other subject has the same value.
fault(Node, (Property, Value)) :-
    value(Node, Property, Value),
    checked(Other, Property, Value),
    Other != Node.

% primary-key: No other member of the context has the same value.
fault(Node, (Property, Value)) :-
    value(Node, Property, Value),
    value(Other, Property, Value),
    Other != Node.

% sub-class: A node is in every class.
fault(Node, (Class,)) :- class(Class), focus(Node), not in_class(Node, Class).

% equivalent-classes: The context and each class have the same members.
fault(Node, (Class, Lacking)) :-
    class(Class),
    focus(Node),
    not in_class(Node, Class),
    Lacking = Class.
fault(Node, (Class, Lacking)) :-
    class(Class),
    context(Lacking),
    checked(Node, "rdf:type", Class),
    not focus(Node).

% disjunction: A node is in some class.
fault(Node, (Classes,)) :- classes(Classes), focus(Node), not in_some_class(Node).

% exactly-one-class: A node is in exactly one class.
fault(Node, (Classes, Count)) :-
    classes(Classes),
    focus(Node),
    Count = #count { Class : in_class(Node, Class) },
    Count != 1.

% negation: A node is in no class.
fault(Node, (Class,)) :- class(Class), focus(Node), in_class(Node, Class).

% disjoint-classes: A node is in at most one class.
fault(Node, (Class, Other)) :-
    pair(Class, Other),
    focus(Node),
    in_class(Node, Class),
    in_class(Node, Other).

% valid-classes: A node has no type but its context and these classes.
fault(Node, (Classes, Class)) :-
    classes(Classes),
    focus(Node),
    stated(model, Node, "rdf:type", Class),
    not listed(Class),
    not is_context(Class).
is_context(Class) :- context(Class).

% valid-properties: A node has no property but rdf:type and these.
fault(Node, (Properties, Property)) :-
    lefts(Properties),
    focus(Node),
    stated(model, Node, Property, _),
    Property != "rdf:type",
    not is_left(Property).
is_left(Property) :- left(Property).

% vocabulary: Each property and type of a node is defined, and is not deprecated.
fault(Node, (Term,)) :- uses(Node, Term), not in_force(Term).
uses(Node, Property) :- focus(Node), stated(model, Node, Property, _).
uses(Node, Class) :- focus(Node), stated(model, Node, "rdf:type", Class), iri(Class).
in_force(Term) :- uses(_, Term), stated(_, Term, "rdf:type", _), not deprecated(Term).
in_force(Term) :- uses(_, Term), begins_with(Term, "rdf:").
in_force(Term) :- uses(_, Term), begins_with(Term, "rdfs:").
in_force(Term) :- uses(_, Term), begins_with(Term, "owl:").
deprecated(Term) :- any_triple(Term, "owl:deprecated", true).
deprecated(Term) :- any_triple(Term, "rdf:type", "owl:DeprecatedClass").
deprecated(Term) :- any_triple(Term, "rdf:type", "owl:DeprecatedProperty").

% different-individuals: A node is none of the listed individuals, and is not the same as one.
fault(Node, (Other,)) :- class(Other), is_meant(Node), same(Other, Node).
is_meant(Node) :- focus(Node).
is_meant(Node) :- individual(Node).
same(Other, Other) :- class(Other).
same(Other, Next) :- same(Other, Node), any_triple(Node, "owl:sameAs", Next).
same(Other, Next) :- same(Other, Node), any_triple(Next, "owl:sameAs", Node).

% pairwise-different: No two of the listed individuals are the same.
fault(Node, (Other,)) :- everywhere, class(Node), class(Other), Node != Other, same(Other, Node).

% different-values: A node is none of its values, and is not the same as one.
fault(Node, (Property, Value)) :- value(Node, Property, Value), same_as_focus(Node, Value).
same_as_focus(Node, Node) :- has(Node, _).
same_as_focus(Node, Next) :- same_as_focus(Node, Here), any_triple(Here, "owl:sameAs", Next).
same_as_focus(Node, Next) :- same_as_focus(Node, Here), any_triple(Next, "owl:sameAs", Here).

% sub-property: Each value of a left property is a value of each right one.
fault(Node, (Property, Right, Value)) :-
    right(Right),
    value(Node, Property, Value),
    not checked(Node, Right, Value).

% object-property-path: What the chain reaches from a node is a value of each right property.
fault(Node, (Properties, Right, Value)) :-
    lefts(Properties),
    right(Right),
    last(End),
    reaches(Node, End, Value),
    not checked(Node, Right, Value).

% equivalent-properties: All the properties have the same values.
fault(Node, (Property, Other, Value)) :-
    pair(Property, Other),
    value(Node, Property, Value),
    not checked(Node, Other, Value).
fault(Node, (Property, Other, Value)) :-
    pair(Other, Property),
    value(Node, Property, Value),
    not checked(Node, Other, Value).

% disjoint-properties: No two of the properties share a value.
fault(Node, (Property, Other, Value)) :-
    pair(Property, Other),
    value(Node, Property, Value),
    value(Node, Other, Value).

% repeated-value: No value of a left property is repeated by a right one.
fault(Node, (Property, Right, Value)) :-
    value(Node, Property, Value),
    right_value(Node, Right, Value).

% inverse-property: What a left property says one way, each right one says the other way.
fault(Node, (Property, Inverse, Value)) :-
    right(Inverse),
    value(Node, Property, Value),
    not checked(Value, Inverse, Node).
fault(Node, (Property, Inverse, Value)) :-
    left(Inverse),
    right(Property),
    checked(Node, Property, Value),
    focus(Value),
    not checked(Value, Inverse, Node).

% symmetric-property: Each value has the node as its own value.
fault(Node, (Property, Value)) :- value(Node, Property, Value), not checked(Value, Property, Node).

% asymmetric-property: No value has the node as its own value.
fault(Node, (Property, Value)) :- value(Node, Property, Value), checked(Value, Property, Node).

% transitive-property: The values of a value are values of the node.
fault(Node, (Property, Value)) :-
    value(Node, Property, Between),
    checked(Between, Property, Value),
    not checked(Node, Property, Value).

% reflexive-property: A node is its own value.
fault(Node, (Property,)) :- left(Property), focus(Node), not checked(Node, Property, Node).

% irreflexive-property: A node is not its own value.
fault(Node, (Property,)) :- value(Node, Property, Node).

% allowed-values: Each value is one of the listed terms.
fault(Node, (Property, Classes, Value)) :-
    classes(Classes),
    value(Node, Property, Value),
    not listed(Value).

% not-allowed-values: No value is one of the listed terms.
fault(Node, (Property, Value)) :- class(Value), value(Node, Property, Value).

% value-restriction: Each listed term is a value.
fault(Node, (Property, Value)) :-
    left(Property),
    class(Value),
    focus(Node),
    not checked(Node, Property, Value).

% pvt-pattern: What has a listed term as a value also has each right property.
fault(Node, (Property, Value, Right)) :-
    class(Value),
    right(Right),
    value(Node, Property, Value),
    not has_right(Node, Right).

% controlled-vocabulary: Each value is a concept in one of the listed schemes.
fault(Node, (Property, Classes, Value)) :-
    classes(Classes),
    value(Node, Property, Value),
    not in_scheme(Value).
in_scheme(Concept) :-
    class(Scheme),
    any_triple(Concept, "<http://www.w3.org/2004/02/skos/core#inScheme>", Scheme).

% property-domain: What has a property is in some class.
fault(Node, (Property, Classes)) :- classes(Classes), has(Node, Property), not in_some_class(Node).

% property-range: Each value is in some class.
fault(Node, (Property, Classes, Value)) :-
    classes(Classes),
    value(Node, Property, Value),
    not in_some_class(Value).

% value-is-valid-for-datatype: Each value is a well-formed literal of one of the datatypes.
fault(Node, (Property, Classes, Value)) :-
    classes(Classes),
    value(Node, Property, Value),
    not valid(Value).
valid(Value) :- is_value(Value), literal(Value), in_some_class(Value), not ill_formed(Value).

% existential-quantification: Some value is in some class.
fault(Node, (Property, Classes)) :-
    left(Property),
    classes(Classes),
    focus(Node),
    not has_one_that_counts(Node, Property).

% comparison: Each value of a left property compares so with each value of a right one.
fault(Node, (Property, Test, Right, Value, Other)) :-
    test(Test),
    value(Node, Property, Value),
    right_value(Node, Right, Other),
    not meets(Value, Test, Other).

% facet: Each value meets the facet, or compares so with the limit.
fault(Node, (Property, Test, Limit, Value)) :-
    bound(Test, Limit),
    value(Node, Property, Value),
    not meets(Value, Test, Limit).

% negative-range: No value meets all the bounds.
fault(Node, (Property, Bounds, Value)) :-
    bounds(Bounds),
    value(Node, Property, Value),
    not outside(Value).
outside(Value) :- bound(Test, Limit), is_value(Value), not meets(Value, Test, Limit).

% arithmetic: The result is what the operation makes of the operands, taken from left to right.
fault(Node, (Property, Formula, Value)) :-
    result(Property),
    formula(Formula),
    outcome(Node, Outcome),
    checked(Node, Property, Value),
    @equal(Value, Outcome) != true.
outcome(Node, Outcome) :- no_constant, operands(All), so_far(Node, All, Outcome).
outcome(Node, Outcome) :- constant(_), operands(All), so_far(Node, All + 1, Outcome).
so_far(Node, 1, Value) :- argument(Node, 0, 1, Value).
so_far(Node, To, @add(Left, Right)) :-
    operation("add"), so_far(Node, From, Left), argument(Node, From, To, Right).
so_far(Node, To, @subtract(Left, Right)) :-
    operation("subtract"), so_far(Node, From, Left), argument(Node, From, To, Right).
so_far(Node, To, @multiply(Left, Right)) :-
    operation("multiply"), so_far(Node, From, Left), argument(Node, From, To, Right).
so_far(Node, To, @divide(Left, Right)) :-
    operation("divide"), so_far(Node, From, Left), argument(Node, From, To, Right).
argument(Node, From, To, Value) :-
    operand(From, Property, To), focus(Node), checked(Node, Property, Value).
argument(Node, All, All + 1, Value) :- constant(Value), operands(All), focus(Node).

% count: The result is the number of values of each other property.
fault(Node, (Property, Counted, Value, Count)) :-
    result(Property),
    operand(_, Counted, _),
    focus(Node),
    checked(Node, Property, Value),
    Count = #count { Each : checked(Node, Counted, Each) },
    @equal(Value, @to_integer(Count)) != true.

% ordered-values: Each value is a list, in which no literal is less than the one before it.
fault(Node, (Property, Value)) :- value(Node, Property, Value), not is_list(Value).
fault(Node, (Property, Value)) :-
    value(Node, Property, Value),
    cell(Value, Cell),
    any_triple(Cell, "rdf:first", One),
    any_triple(Cell, "rdf:rest", Next),
    any_triple(Next, "rdf:first", Other),
    literal(One),
    literal(Other),
    @at_most(One, Other) != true.
cell(Value, Value) :- is_value(Value).
cell(Value, Next) :- cell(Value, Cell), any_triple(Cell, "rdf:rest", Next).
is_list(Value) :- cell(Value, "rdf:nil"), not is_broken(Value).
is_broken(Value) :- cell(Value, Cell), Cell != "rdf:nil", not any_triple(Cell, "rdf:first", _).
is_broken(Value) :-
    cell(Value, Cell), any_triple(Cell, "rdf:first", One), any_triple(Cell, "rdf:first", Other),
    One != Other.
is_broken(Value) :-
    cell(Value, Cell), any_triple(Cell, "rdf:rest", One), any_triple(Cell, "rdf:rest", Other),
    One != Other.

% iri-pattern-matching: The IRI of a node matches.
fault(Node, (Pattern,)) :- pattern(Pattern), focus(Node), @regex(@str(Node), Pattern) != true.

% literal-pattern-matching: Each value matches.
fault(Node, (Property, Pattern, Value)) :-
    pattern(Pattern),
    value(Node, Property, Value),
    @regex(@str(Value), Pattern) != true.

% negative-literal-pattern-matching: No value matches.
fault(Node, (Property, Pattern, Value)) :-
    pattern(Pattern),
    value(Node, Property, Value),
    @regex(@str(Value), Pattern) = true.

% whitespace-handling: No value begins or ends with white space.
fault(Node, (Property, Value)) :-
    value(Node, Property, Value),
    @regex(@str(Value), "'^\\s|\\s$'") = true.

% html-handling: No value holds an HTML tag.
fault(Node, (Property, Value)) :-
    value(Node, Property, Value),
    literal(Value),
    @regex(@str(Value), "'</?[A-Za-z][A-Za-z0-9-]*(\\s[^<>]*)?/?>'") = true.

% language-tag-matching: Some value has the tag.
fault(Node, (Property, Tag)) :-
    left(Property),
    tag(Tag),
    focus(Node),
    not has_one_that_counts(Node, Property).

% minimum-cardinality: At least so many values count.
fault(Node, (Property, Bound, Which, Count)) :-
    number(Bound, Least),
    which(Which),
    count(Node, Property, Count),
    Count < Least.

% maximum-cardinality: At most so many values count.
fault(Node, (Property, Bound, Which, Count)) :-
    number(Bound, Most),
    which(Which),
    count(Node, Property, Count),
    Count > Most.

% exact-cardinality: Exactly so many values count.
fault(Node, (Property, Bound, Which, Count)) :-
    number(Bound, Number),
    which(Which),
    count(Node, Property, Count),
    Count != Number.

% required-properties: A node has each property.
fault(Node, (Property,)) :- left(Property), focus(Node), not has(Node, Property).

% recommended-properties: A node should have each property.
remark(Node, (Property,)) :- left(Property), focus(Node), not has(Node, Property).

% negative-properties: A node has none of the properties.
fault(Node, (Property, Value)) :- value(Node, Property, Value).

% conditional-properties: What has all the left properties has each right one.
fault(Node, (Properties, Right)) :-
    lefts(Properties),
    right(Right),
    focus(Node),
    not lacks_some(Node),
    not has_right(Node, Right).
lacks_some(Node) :- left(Property), focus(Node), not has(Node, Property).

% inclusive-or: A node has at least one of the properties.
fault(Node, (Properties,)) :- lefts(Properties), focus(Node), not has(Node, _).

% exclusive-or: A node has exactly one of the properties.
fault(Node, (Properties, Count)) :-
    lefts(Properties),
    focus(Node),
    Count = #count { Property : has(Node, Property) },
    Count != 1.

% optional-properties: Nothing is demanded, so no node is at fault.
fault(Node, ()) :- focus(Node), not focus(Node).
