% What follows from the index and the linksets of an ICDD container.
%
% The model holds the index, the linksets and the RDF payload together. Each is also a graph of its
% own: index, linksets and payload. The standard demands nothing of the payload, so the checks look
% at is_a and has_property, which leave it out. Outside a container, the model counts as the index.

prefix("ct", "https://standards.iso.org/iso/21597/-1/ed-1/en/Container#").
prefix("ls", "https://standards.iso.org/iso/21597/-1/ed-1/en/Linkset#").
prefix("file", "urn:coins-asp:file:").

in_container :- stated(files, _, "file:is", "file:index").

% A node that only the payload describes.
of_payload(Node) :-
    stated(payload, Node, _, _),
    not stated(index, Node, _, _),
    not stated(linksets, Node, _, _).

% What the index itself describes or lists.
in_index(Node) :- stated(index, Node, _, _).
in_index(Node) :- stated(index, _, "ct:containsDocument", Node).
in_index(Node) :- stated(model, Node, _, _), not in_container.

% What the payload adds about the other nodes.
only_in_payload(Node, Property, Value) :-
    stated(payload, Node, Property, Value),
    not of_payload(Node),
    not stated(index, Node, Property, Value),
    not stated(linksets, Node, Property, Value).

% The triples of the index and the linksets.
said(Node, Property, Value) :-
    stated(model, Node, Property, Value),
    not of_payload(Node),
    not only_in_payload(Node, Property, Value).

% Two names stand for two things, unless owl:sameAs joins them. Of those, the first is counted.
joined(Node, Other) :- said(Node, "owl:sameAs", Other), not literal(Other).
joined(Node, Other) :- joined(Other, Node).
joined(Node, Other) :- joined(Node, Between), joined(Between, Other).

is_alias(Node) :- joined(Node, Other), Other < Node.

% Subproperties and inverses give further values.
own_value(Node, Property, Value) :- said(Node, Property, Value), standard_property(Property).
own_value(Node, Above, Value) :- said(Node, Property, Value), subproperty(Property, Above).
own_value(Node, Other, Value) :-
    said(Value, Property, Node),
    inverse(Property, Other),
    not literal(Node).

% What holds of one name holds of the others.
named_value(Node, Property, Value) :- own_value(Node, Property, Value).
named_value(Node, Property, Value) :- own_value(Other, Property, Value), joined(Other, Node).

has_property(Node, Property, Value) :- named_value(Node, Property, Value).
has_property(Node, Property, Value) :- named_value(Node, Property, Other), joined(Other, Value).

value_count(Node, Property, Count) :-
    has_property(Node, Property, _),
    Count = #count { Value : has_property(Node, Property, Value), not is_alias(Value) }.

% A member of a class is a member of the classes above it. Domains and ranges give no types.
given_type(Node, Class) :- said(Node, "rdf:type", Class).
given_type(Node, Class) :- said(Other, "rdf:type", Class), joined(Other, Node).

declared_a(Node, Above) :- given_type(Node, Class), falls_under(Class, Above).

is_a(Node, Class) :- declared_a(Node, Class).
is_a(Link, "ls:BinaryLink") :-
    declared_a(Link, "ls:Link"),
    value_count(Link, "ls:hasLinkElement", 2).

% icdd-types: A node has the classes above its own, and a link with two elements is binary.
triple(model, Node, "rdf:type", Class) :- is_a(Node, Class).

% icdd-values: A node has the values that subproperties, inverses and owl:sameAs give it.
triple(model, Node, Property, Value) :- has_property(Node, Property, Value).
