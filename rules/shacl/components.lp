% The constraint components that refer to no other shape.
%
% fault(Constraint, Node, Value, Other): the node breaks the constraint. Value is the value node at
% fault, or a count, or else the node. Other tells apart several faults of one value.

#const true = "'true'^^xsd:boolean".

% sh:class
fault(Constraint, Node, Value, Value) :-
    sh_class(Constraint, Shape, Class),
    value(Shape, Node, Value),
    not instance(Value, Class).

% sh:datatype, sh:nodeKind, sh:pattern, sh:languageIn, and the bounds on a value and on its length
% each test a term on its own. engine/functions/shapes.py has those tests.
to_test(Test, Value) :- sh_test(_, Shape, Test), value(Shape, _, Value).
rejected(Test, Value) :- to_test(Test, Value), @accepts(Test, Value) != true.
fault(Constraint, Node, Value, Value) :-
    sh_test(Constraint, Shape, Test),
    value(Shape, Node, Value),
    rejected(Test, Value).

% sh:minCount. Most shapes ask for one value, which takes no counting.
filled(Constraint, Node) :- sh_required(Constraint, Shape), value(Shape, Node, _).
fault(Constraint, Node, 0, 0) :-
    sh_required(Constraint, Shape),
    applies(Shape, Node),
    not filled(Constraint, Node).
to_count(Constraint, Node) :- sh_min_count(Constraint, Shape, _), applies(Shape, Node).
fault(Constraint, Node, Count, Count) :-
    sh_min_count(Constraint, _, Least),
    number_of_values(Constraint, Node, Count),
    Count < Least.

% sh:maxCount. Only a node with two values can have too many, unless it may have none.
to_count(Constraint, Node) :- sh_max_count(Constraint, Shape, 0), value(Shape, Node, _).
to_count(Constraint, Node) :-
    sh_max_count(Constraint, Shape, _),
    value(Shape, Node, One),
    value(Shape, Node, Another),
    One != Another.
fault(Constraint, Node, Count, Count) :-
    sh_max_count(Constraint, _, Most),
    number_of_values(Constraint, Node, Count),
    Count > Most.

% The counting for both.
counted(Constraint, Node, Value) :-
    sh_counts(Constraint, Shape),
    to_count(Constraint, Node),
    value(Shape, Node, Value).
number_of_values(Constraint, Node, Count) :-
    to_count(Constraint, Node),
    Count = #count { Value : counted(Constraint, Node, Value) }.

% sh:uniqueLang, once for each language.
text(Constraint, Node, Value) :- sh_unique_lang(Constraint, Shape), value(Shape, Node, Value).
to_read(Value) :- text(Constraint, Node, Value), text(Constraint, Node, Another), Value != Another.
tag(Value, Tag) :- to_read(Value), Tag = @lang(Value), Tag != unbound, Tag != "''".
tagged(Constraint, Node, Tag, Value) :- text(Constraint, Node, Value), tag(Value, Tag).
fault(Constraint, Node, Node, Tag) :-
    tagged(Constraint, Node, Tag, One),
    tagged(Constraint, Node, Tag, Another),
    One != Another.

% sh:equals, in both directions.
shared(Constraint, Node, Value) :-
    sh_equals(Constraint, Shape, Property),
    value(Shape, Node, Value),
    any_triple(Node, Property, Value).
fault(Constraint, Node, Value, Value) :-
    sh_equals(Constraint, Shape, _),
    value(Shape, Node, Value),
    not shared(Constraint, Node, Value).
fault(Constraint, Node, Value, Value) :-
    sh_equals(Constraint, Shape, Property),
    applies(Shape, Node),
    any_triple(Node, Property, Value),
    not shared(Constraint, Node, Value).

% sh:disjoint
fault(Constraint, Node, Value, Value) :-
    sh_disjoint(Constraint, Shape, Property),
    value(Shape, Node, Value),
    any_triple(Node, Property, Value).

% sh:lessThan and sh:lessThanOrEquals, once for each pair. What cannot be compared is at fault too.
pair(Constraint, Node, Value, Sign, Other) :-
    sh_before(Constraint, Shape, Sign, Property),
    value(Shape, Node, Value),
    any_triple(Node, Property, Other).
to_compare(Value, Sign, Other) :- pair(_, _, Value, Sign, Other).
out_of_order(Value, Sign, Other) :-
    to_compare(Value, Sign, Other),
    @in_order(Value, Sign, Other) != true.
fault(Constraint, Node, Value, Other) :-
    pair(Constraint, Node, Value, Sign, Other),
    out_of_order(Value, Sign, Other).

% sh:closed, once for each triple. The members are the properties that it allows.
stray(Constraint, Subject, Property, Value) :-
    sh_closed(Constraint, Shape),
    value(Shape, _, Subject),
    any_triple(Subject, Property, Value),
    not sh_member(Constraint, Property),
    not truism(Subject, Property, Value).
fault(Constraint, Node, Value, Property) :-
    sh_closed(Constraint, Shape),
    value(Shape, Node, Subject),
    stray(Constraint, Subject, Property, Value).

% What an entailment regime infers of every node is no breach, since no data can avoid it.
truism(Node, "owl:sameAs", Node) :-
    any_triple(Node, "owl:sameAs", Node),
    not stated(model, Node, "owl:sameAs", Node),
    not stated(library, Node, "owl:sameAs", Node).
truism(Node, "rdf:type", "rdfs:Resource") :-
    any_triple(Node, "rdf:type", "rdfs:Resource"),
    not stated(model, Node, "rdf:type", "rdfs:Resource"),
    not stated(library, Node, "rdf:type", "rdfs:Resource").

% sh:hasValue
holds_value(Constraint, Node) :- sh_has_value(Constraint, Shape, Value), value(Shape, Node, Value).
fault(Constraint, Node, Node, Node) :-
    sh_has_value(Constraint, Shape, _),
    applies(Shape, Node),
    not holds_value(Constraint, Node).

% sh:in
fault(Constraint, Node, Value, Value) :-
    sh_in(Constraint, Shape),
    value(Shape, Node, Value),
    not sh_member(Constraint, Value).
