% As checks.lp, for the checks of icdd on individuals.

prefix("ct", "https://standards.iso.org/iso/21597/-1/ed-1/en/Container#").
prefix("ls", "https://standards.iso.org/iso/21597/-1/ed-1/en/Linkset#").

% ICDD-class: Whatever has a class.
applies_to("ICDD-class", Node) :- said(Node, "rdf:type", Class), not of_the_language(Class).

% ICDD-kind: The documents, parties and identifiers.
applies_to("ICDD-kind", Node) :- is_a(Node, Class), divided_into(Class, _).

% ICDD-disjoint: The documents, parties and identifiers.
applies_to("ICDD-disjoint", Node) :- is_a(Node, Class), divided_into(Class, _).

% ICDD-required: The members of a class that needs a property.
applies_to("ICDD-required", Node) :- is_a(Node, Class), needs(Class, _).

% ICDD-single: Whatever has a property that takes one value.
applies_to("ICDD-single", Node) :- has_property(Node, Property, _), single_valued(Property).

% ICDD-domain: Whatever has a property that is meant for certain classes.
applies_to("ICDD-domain", Node) :- said(Node, Property, _), domain_of(Property, _).

% ICDD-range: Whatever has a property that points to a class.
applies_to("ICDD-range", Node) :- said(Node, Property, _), points_to(Property, _).

% ICDD-version: Whatever has an earlier version.
applies_to("ICDD-version", Node) :- has_property(Node, "ct:priorVersion", _).

% ICDD-datatype: Whatever has a property that takes literals.
applies_to("ICDD-datatype", Node) :- said(Node, Property, _), literal_of(Property, _).

% ICDD-literal: Whatever has a literal.
applies_to("ICDD-literal", Node) :- said(Node, _, Value), literal(Value).

% ICDD-few-elements: The links.
applies_to("ICDD-few-elements", Link) :- is_a(Link, "ls:Link").

% ICDD-many-elements: The links of a class that has a maximum.
applies_to("ICDD-many-elements", Link) :- is_a(Link, Class), most_elements(Class, _, _).

% ICDD-link-document: The link elements that name a document.
applies_to("ICDD-link-document", Element) :- said(Element, "ls:hasDocument", _).

% ICDD-missing-file: The internal documents, folders and linksets.
applies_to("ICDD-missing-file", Node) :- in_container, listed_name(Node, _).

% ICDD-file-name: Those of them that are there.
applies_to("ICDD-file-name", Node) :- found_at(Node, _, _).
