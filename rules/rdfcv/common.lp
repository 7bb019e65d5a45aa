% What all RDF-CV constraints share. These files are templates: each constraint gets its own copy,
% with what it states in the place of these predicates.
%
% context(Class)          its context class, unless that is absent or holds every node
% everywhere              in that other case
% left(Property), right(Property), class(Class)    each member of its lists
% lefts(Text), classes(Text), which(Text), bounds(Text)    the same in words, for the report
% unqualified             it has no classes
% pair(One, Other)        each two of its properties, or of its classes
% step(From, Property, To), last(To)               its left properties as a chain, from 0
% number(Bound, Number), tag(Tag), pattern(Pattern), bound(Test, Limit)    its constraining values
% operation(Function)     the arithmetic that its element names, and formula(Text) that in words
% result(Property)        the property that states the outcome of that, or of a count
% operand(Before, Property, Number), operands(Number)      the others, from 1; and how many
% constant(Limit)         a last operand that is its constraining value; otherwise no_constant
% individual(Node)        its context class, which may be meant as an individual
% test(Test)              the comparison or facet that its element names

prefix("math", "http://www.w3.org/2000/10/swap/math#").
prefix("fn", "http://www.w3.org/2005/xpath-functions#").

#const true = "'true'^^xsd:boolean".
#const false = "'false'^^xsd:boolean".

% The nodes that it applies to.
focus(Node) :- context(Class), checked(Node, "rdf:type", Class).
focus(Node) :- everywhere, checked(Node, _, _), not literal(Node), not axiomatic(Node).

% A regime infers triples about the terms of RDF, RDFS, OWL and XSD, which are not the user's data.
axiomatic(Node) :-
    everywhere,
    begins_with(Node, ("rdf:"; "rdfs:"; "owl:"; "xsd:")),
    not stated(model, Node, _, _).

% Their values for its left properties, and for its right ones.
value(Node, Property, Value) :- left(Property), focus(Node), checked(Node, Property, Value).
right_value(Node, Property, Value) :- right(Property), focus(Node), checked(Node, Property, Value).
is_value(Value) :- value(_, _, Value).
has(Node, Property) :- value(Node, Property, _).
has_right(Node, Property) :- right_value(Node, Property, _).

% A term is in a class if it has that type, and a literal is in its datatype.
in_class(Term, Class) :- class(Class), in_view(Term), has_type(Term, Class).
in_class(Term, Class) :- class(Class), is_value(Term), literal(Term), datatype(Term, Class).
in_class(Term, "rdfs:Literal") :- class("rdfs:Literal"), is_value(Term), literal(Term).
in_class(Term, "rdfs:Resource") :- class("rdfs:Resource"), in_view(Term).
in_class(Term, "owl:Thing") :- class("owl:Thing"), in_view(Term), not literal(Term).
in_view(Term) :- focus(Term).
in_view(Term) :- is_value(Term).
in_some_class(Term) :- in_class(Term, _).

% Where it lists plain values in place of classes.
listed(Term) :- class(Term).

% The values that count: those in one of its classes, if it has any, and with its tag, if it has one.
counts(Node, Property, Value) :- unqualified, value(Node, Property, Value).
counts(Node, Property, Value) :- class(_), value(Node, Property, Value), in_some_class(Value).
counts(Node, Property, Value) :- tag(Tag), value(Node, Property, Value), language(Value, Tag).
has_one_that_counts(Node, Property) :- counts(Node, Property, _).
count(Node, Property, Count) :-
    left(Property),
    focus(Node),
    Count = #count { Value : counts(Node, Property, Value) }.

% What the chain of its left properties reaches from a node.
reaches(Node, 0, Node) :- focus(Node).
reaches(Node, To, Next) :-
    step(From, Property, To),
    reaches(Node, From, Here),
    checked(Here, Property, Next).

% Values are compared as in SPARQL, with a limit or with the values of the right properties.
tried(Value, Limit) :- bound(_, Limit), is_value(Value).
tried(Value, Other) :- test(_), value(Node, _, Value), right_value(Node, _, Other).

meets(Value, Test, Limit) :-
    test(Test), less(Test), tried(Value, Limit), @less(Value, Limit) = true.
meets(Value, Test, Limit) :-
    test(Test), at_most(Test), tried(Value, Limit), @at_most(Value, Limit) = true.
meets(Value, Test, Limit) :-
    test(Test), greater(Test), tried(Value, Limit), @greater(Value, Limit) = true.
meets(Value, Test, Limit) :-
    test(Test), at_least(Test), tried(Value, Limit), @at_least(Value, Limit) = true.
meets(Value, "math:equalTo", Limit) :-
    test("math:equalTo"), tried(Value, Limit), @equal(Value, Limit) = true.
meets(Value, "math:notEqualTo", Limit) :-
    test("math:notEqualTo"), tried(Value, Limit), @unequal(Value, Limit) = true.

less("math:lessThan"; "xsd:maxExclusive").
at_most("math:notGreaterThan"; "xsd:maxInclusive").
greater("math:greaterThan"; "xsd:minExclusive").
at_least("math:notLessThan"; "xsd:minInclusive").

% The other facets are about the text of a value.
meets(Value, "xsd:length", Limit) :-
    test("xsd:length"), tried(Value, Limit), @equal(@strlen(@str(Value)), Limit) = true.
meets(Value, "xsd:minLength", Limit) :-
    test("xsd:minLength"), tried(Value, Limit), @at_least(@strlen(@str(Value)), Limit) = true.
meets(Value, "xsd:maxLength", Limit) :-
    test("xsd:maxLength"), tried(Value, Limit), @at_most(@strlen(@str(Value)), Limit) = true.
meets(Value, "xsd:pattern", Limit) :-
    test("xsd:pattern"), tried(Value, Limit), @matches_facet(@str(Value), Limit) = true.
meets(Value, "xsd:totalDigits", Limit) :-
    test("xsd:totalDigits"),
    tried(Value, Limit),
    digits(Value, Whole, Fraction),
    @at_most(@strlen(@concat(Whole, Fraction)), Limit) = true.
meets(Value, "xsd:fractionDigits", Limit) :-
    test("xsd:fractionDigits"),
    tried(Value, Limit),
    digits(Value, _, Fraction),
    @at_most(@strlen(Fraction), Limit) = true.

meets(Value, "xsd:whiteSpace", Limit) :-
    test("xsd:whiteSpace"),
    tried(Value, Limit),
    rewritten(Limit, Pattern),
    @regex(@str(Value), Pattern) = false.

% What each way of normalising white space would change.
rewritten("preserve", "'[^\\s\\S]'").
rewritten("replace", "'[\\t\\n\\r]'").
rewritten("collapse", "'[\\t\\n\\r]|^ | $|  '").

% So are SPARQL's tests on strings.
meets(Value, "fn:contains", Limit) :-
    test("fn:contains"), tried(Value, Limit), @contains(@str(Value), @str(Limit)) = true.
meets(Value, "fn:starts-with", Limit) :-
    test("fn:starts-with"), tried(Value, Limit), @strstarts(@str(Value), @str(Limit)) = true.
meets(Value, "fn:ends-with", Limit) :-
    test("fn:ends-with"), tried(Value, Limit), @strends(@str(Value), @str(Limit)) = true.

% The digits of a decimal before and after its point, without the zeros that say nothing.
digits(Value, Whole, Fraction) :-
    is_value(Value),
    numeric(Value),
    @regex(@str(Value), "'^[-+]?[0-9.]+$'") = true,
    Whole = @replace(@str(Value), "'^[-+0]+|[.].*'", "''"),
    Fraction = @replace(@strafter(@str(Value), "'.'"), "'0+$'", "''").
