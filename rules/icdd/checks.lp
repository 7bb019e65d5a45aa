% The checks on the index and the linksets of an ICDD container. vocabulary.lp has the tables.
% Where the sources disagree on a demand, breaking it is a warning.

prefix("ct", "https://standards.iso.org/iso/21597/-1/ed-1/en/Container#").
prefix("ls", "https://standards.iso.org/iso/21597/-1/ed-1/en/Linkset#").
prefix("els", "https://standards.iso.org/iso/21597/-2/ed-1/en/ExtendedLinkset#").

% The container description

% ICDD-description: There is exactly one container description.
violation("ICDD-description", "ct:ContainerDescription", (Count,)) :-
    Count = #count { Node : is_a(Node, "ct:ContainerDescription"), not is_alias(Node) },
    Count != 1.

claims(Container, Indicator) :-
    is_a(Container, "ct:ContainerDescription"),
    has_property(Container, "ct:conformanceIndicator", Indicator).

% ICDD-conformance: The conformance indicator is ICDD-Part1-Container.
violation("ICDD-conformance", Container, (Indicator,)) :-
    claims(Container, Indicator),
    Indicator != "ICDD-Part1-Container",
    not begins_with(Indicator, "ICDD-Part2").

% ICDD-part-2: A container that claims Part 2 is checked for Part 1 and for the form of its links.
warning("ICDD-part-2", Container, (Indicator,)) :-
    claims(Container, Indicator),
    begins_with(Indicator, "ICDD-Part2").

% Classes

% Headers and declarations of properties are no individuals. A class without a name is a restriction
% that some reasoner wrote out.
of_the_language(Class) :- said(_, "rdf:type", Class), blank(Class).
of_the_language(Class) :- said(_, "rdf:type", Class), begins_with(Class, ("owl:"; "rdf:"; "rdfs:")).

has_foreign_class(Node, Class) :-
    said(Node, "rdf:type", Class),
    not standard_class(Class),
    not of_the_language(Class).

% ICDD-class: An individual belongs only to classes of the standard.
violation("ICDD-class", Node, (Class,)) :- has_foreign_class(Node, Class).

% Nothing more is said about the class of such a node, since it has the same cause.
is_foreign(Node) :- has_foreign_class(Node, _).

has_kind(Node, Class) :- divided_into(Class, Part), is_a(Node, Part).

% ICDD-kind: A document, a party or an identifier is of one of the kinds that there are.
violation("ICDD-kind", Node, (Class,)) :-
    is_a(Node, Class),
    divided_into(Class, _),
    not has_kind(Node, Class),
    not is_foreign(Node).
related("ICDD-kind", Node, (Class,), kind, Part) :-
    violation("ICDD-kind", Node, (Class,)),
    divided_into(Class, Part).

% ICDD-disjoint: A document, a party or an identifier is of one kind only.
violation("ICDD-disjoint", Node, (Class,)) :-
    divided_into(Class, Part),
    divided_into(Class, Other),
    Part != Other,
    is_a(Node, Part),
    is_a(Node, Other).
related("ICDD-disjoint", Node, (Class,), kind, Part) :-
    violation("ICDD-disjoint", Node, (Class,)),
    divided_into(Class, Part),
    is_a(Node, Part).

% The number of values

has_no(Node, Class, Property) :-
    is_a(Node, Class),
    needs(Class, Property),
    not has_property(Node, Property, _).

describes_a_file(("ct:filename"; "ct:filetype")).

is_open_to_doubt(Node, Property) :- is_a(Node, "ct:FolderDocument"), describes_a_file(Property).

% ICDD-required: An individual has the properties that its class needs.
violation("ICDD-required", Node, (Class, Property)) :-
    has_no(Node, Class, Property),
    not is_open_to_doubt(Node, Property).

% ICDD-folder: A folder document is an internal document, so it should have a file name and type.
warning("ICDD-folder", Node, (Property,)) :-
    has_no(Node, _, Property),
    is_open_to_doubt(Node, Property).

% ICDD-single: A property that takes one value has no more.
violation("ICDD-single", Node, (Property, Count)) :-
    single_valued(Property),
    value_count(Node, Property, Count),
    Count > 1.

% ICDD-few-elements: A link has two elements or more.
violation("ICDD-few-elements", Link, (Class, Property, Bound, Count)) :-
    is_a(Link, Class),
    fewest_elements(Class, Property, Bound),
    Count = #count { Element : has_property(Link, Property, Element), not is_alias(Element) },
    Count < Bound.

% ICDD-many-elements: A link has no more elements than its class allows.
violation("ICDD-many-elements", Link, (Class, Property, Bound, Count)) :-
    is_a(Link, Class),
    most_elements(Class, Property, Bound),
    value_count(Link, Property, Count),
    Count > Bound.

% Subjects and values

may_have(Node, Property) :- domain_of(Property, Class), is_a(Node, Class).

% ICDD-domain: A property stands only on the classes that it is meant for.
violation("ICDD-domain", Node, (Property,)) :-
    said(Node, Property, _),
    domain_of(Property, _),
    not may_have(Node, Property),
    not is_foreign(Node).
related("ICDD-domain", Node, (Property,), class, Class) :-
    violation("ICDD-domain", Node, (Property,)),
    domain_of(Property, Class).

is_listed(Document) :- in_index(Document).
is_listed(Document) :- in_index(Other), joined(Other, Document).

leads_nowhere(Element, "ls:hasDocument", Document) :-
    said(Element, "ls:hasDocument", Document),
    not is_listed(Document).

% ICDD-link-document: The document of a link element is in the index.
violation("ICDD-link-document", Element, (Document,)) :- leads_nowhere(Element, _, Document).

% ICDD-linkset-document: A linkset describes no documents of its own.
violation("ICDD-linkset-document", Document, ()) :-
    stated(linksets, Document, "rdf:type", Class),
    falls_under(Class, "ct:Document"),
    not is_listed(Document).

% ICDD-range: The value of a property is of the class that the property points to.
violation("ICDD-range", Node, (Property, Value, Class)) :-
    said(Node, Property, Value),
    points_to(Property, Class),
    not is_a(Value, Class),
    not is_foreign(Value),
    not leads_nowhere(Node, Property, Value).

% ICDD-version: An earlier version of a container, a document or a linkset is of the same kind.
violation("ICDD-version", Node, (Earlier, Class)) :-
    has_property(Node, "ct:priorVersion", Earlier),
    versioned(Class),
    is_a(Node, Class),
    not is_a(Earlier, Class),
    not is_foreign(Earlier).

% Literals

has_datatype(Value, Datatype) :- said(_, _, Value), datatype(Value, Datatype).
has_datatype(Value, "xsd:dateTime") :- said(_, _, Value), datatype(Value, "xsd:dateTimeStamp").

% ICDD-datatype: The value of a property is a literal of the datatype that the property has.
violation("ICDD-datatype", Node, (Property, Value, Datatype)) :-
    said(Node, Property, Value),
    literal_of(Property, Datatype),
    not has_datatype(Value, Datatype).

% ICDD-literal: A literal is spelt as its datatype demands.
violation("ICDD-literal", Node, (Property, Value, Datatype)) :-
    said(Node, Property, Value),
    ill_formed(Value),
    datatype(Value, Datatype).

% ICDD-term: A property in a namespace of the standard should be one that the standard defines.
warning("ICDD-term", Property, (Count,)) :-
    unknown_property(Property),
    Count = #count { Node : said(Node, Property, _) }.

unknown_property(Property) :-
    said(_, Property, _),
    begins_with(Property, ("ct:"; "ls:"; "els:")),
    not standard_property(Property).

% The property that was meant, if only its letter case is wrong.
related("ICDD-term", Property, Details, meant, Known) :-
    warning("ICDD-term", Property, Details),
    standard_property(Known),
    @lcase(@str(Property)) = @lcase(@str(Known)).
