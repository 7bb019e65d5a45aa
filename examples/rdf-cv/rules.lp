% The types of constraint that take a rule, numbered as in docs/rdf-cv.md.

prefix("ex", "http://example.org/").

% The parts form no cycle.
path(Node, Part) :- checked(Node, "ex:holds", Part).
path(Node, Inner) :- path(Node, Part), checked(Part, "ex:holds", Inner).
violation("type31", Node, ()) :-
    has_type(Node, "ex:C31"), path(Node, Node).

% A stated number agrees with the data.
violation("type66", Node, ()) :-
    has_type(Node, "ex:C66"),
    checked(Node, "ex:piers", Stated), integer_value(Stated, Number),
    #count { Pier : checked(Node, "ex:pier", Pier) } != Number.
