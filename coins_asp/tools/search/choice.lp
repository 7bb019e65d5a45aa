% Choosing a library and a model from candidate(Graph, Subject, Predicate, Object).

#defined most/1.
#defined asks_for_terms/0.
#defined part/4.
#defined qualified/1.
#defined awkward/5.
#defined well_formed/0.

{ stated(Graph, Subject, Predicate, Object) : candidate(Graph, Subject, Predicate, Object) }.
:- most(Size), #count { G, S, P, O : stated(G, S, P, O) } > Size.

% A restriction, a cell or a group that is in use has each of its parts exactly once.
in_use(Node) :- stated(_, Node, _, _), part(Node, _, _, _).
in_use(Node) :- referred_to(Node).
referred_to(Node) :- stated(_, _, _, Node), part(Node, _, _, _).

needs(Node, Part) :- in_use(Node), part(Node, _, _, Part), Part != qualifier.
needs(Node, qualifier) :- stated(_, Node, Predicate, _), qualified(Predicate).
has(Node, Part, Predicate, Object) :-
    stated(_, Node, Predicate, Object),
    part(Node, Predicate, Object, Part).

:- well_formed, needs(Node, Part), not has(Node, Part, _, _).
:- well_formed, has(Node, Part, _, _), not needs(Node, Part).
:- well_formed, needs(Node, Part), 2 { has(Node, Part, Predicate, Object) }.

% A list belongs to an axiom.
:- well_formed, needs(Cell, first), not referred_to(Cell).

% The terms that a run on this graph would know.
used(Term) :- asks_for_terms, stated(_, S, P, O), Term = (S; P; O).
used(Datatype) :- used(Literal), datatype(Literal, Datatype).
used(Tag) :- used(Literal), language(Literal, Tag).

% Of several graphs that will do, one that is easy to read.
#minimize { Cost, G, S, P, O : stated(G, S, P, O), awkward(G, S, P, O, Cost) }.
