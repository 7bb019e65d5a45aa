% The types of constraint that take a rule, numbered as in docs/rdf-cv.md.

prefix("ex", "http://example.org/").

% The parts form no cycle.
path(Node, Part) :- checked(Node, "ex:holds", Part).
path(Node, Inner) :- path(Node, Part), checked(Part, "ex:holds", Inner).
violation("type31", Node, ()) :-
    has_type(Node, "ex:C31"), path(Node, Node).

% Only defined properties are used.
defined(Property) :- any_triple(Property, "rdf:type", "rdf:Property").
violation("type39", Node, ()) :-
    has_type(Node, "ex:C39"),
    checked(Node, Property, _), Property != "rdf:type", not defined(Property).

% The area is the width times the length.
number(Node, Property, N) :- checked(Node, Property, Value), integer_value(Value, N).
violation("type53", Node, ()) :-
    has_type(Node, "ex:C53"),
    number(Node, "ex:width", Width), number(Node, "ex:length", Length), number(Node, "ex:area", Area),
    Area != Width * Length.

% The members of a list ascend.
cell(Node, Cell) :- checked(Node, "ex:marks", Cell).
cell(Node, Next) :- cell(Node, Cell), checked(Cell, "rdf:rest", Next).
violation("type54", Node, ()) :-
    has_type(Node, "ex:C54"),
    cell(Node, Cell), checked(Cell, "rdf:rest", Next),
    checked(Cell, "rdf:first", One), checked(Next, "rdf:first", Other), @compare(One, Other) = 1.

% A stated number agrees with the data.
violation("type66", Node, ()) :-
    has_type(Node, "ex:C66"),
    checked(Node, "ex:piers", Stated), integer_value(Stated, Number),
    #count { Pier : checked(Node, "ex:pier", Pier) } != Number.

% The loads add up to at most 100.
violation("type72", Node, ()) :-
    has_type(Node, "ex:C72"),
    #sum { N, Load : checked(Node, "ex:load", Load), integer_value(Load, N) } > 100.

% Nothing is the same as what it differs from.
violation("type74", Node, ()) :-
    has_type(Node, "ex:C74"),
    checked(Node, "owl:differentFrom", Other), checked(Node, "owl:sameAs", Other).
