% Recursive shapes under --semantics, and the shapes that refer to them.
%
% These rules take the place of circular.lp. They derive conformance, and failure is its absence,
% so the semantics of the program is that of the shapes. founded.lp or supported.lp completes them.

% Every constraint asks a question: do between Least and Most of its cases conform?
% It asks it of each value node, with a case for each of its shapes.
asks(Shape, Node, Constraint, Value) :-
    sh_on_value(Constraint, Shape, _),
    value(Shape, Node, Value).
case(Constraint, Value, Position, Inner, Value) :-
    question(Constraint, Value, _, _),
    sh_case(Constraint, Position, Inner).

% A qualified count asks it of the node, with a case for each value node.
asks(Shape, Node, Constraint, Node) :- sh_on_node(Constraint, Shape, _), applies(Shape, Node).
case(Constraint, Node, Value, Inner, Value) :-
    sh_on_node(Constraint, Shape, Inner),
    value(Shape, Node, Value).

question(Constraint, Subject, Least, Most) :-
    sh_bounds(Constraint, Least, Most, _),
    asks(_, _, Constraint, Subject).

enough(Constraint, Subject) :-
    question(Constraint, Subject, Least, _),
    #count { Key : case(Constraint, Subject, Key, Inner, Value), conforms(Inner, Value) } >= Least.
too_many(Constraint, Subject) :-
    question(Constraint, Subject, _, Most),
    #count { Key : case(Constraint, Subject, Key, Inner, Value), conforms(Inner, Value) } > Most.

% A node conforms if it breaks no other constraint, and all its questions are answered with yes.
candidate(Inner, Value) :- case(_, _, _, Inner, Value).
candidate(Shape, Node) :- sh_involved(Shape), sh_tested(_, Shape), applies(Shape, Node).
questions(Shape, Node, Size) :-
    candidate(Shape, Node),
    not failed(Shape, Node),
    Size = #count { Constraint, Subject : asks(Shape, Node, Constraint, Subject) }.
conforms(Shape, Node) :-
    questions(Shape, Node, Size),
    #count {
        Constraint, Subject : asks(Shape, Node, Constraint, Subject), granted(Constraint, Subject)
    } >= Size.

nested_fault(Constraint, Node, Subject) :-
    asks(_, Node, Constraint, Subject),
    not granted(Constraint, Subject).

% has-shape: Models are told apart by the nodes that conform to a shape which is no mere part.
has_shape(Node, Shape) :- sh_stands_alone(Shape), conforms(Shape, Node).
