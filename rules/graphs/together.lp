% Model and library go into one graph, which supplies the axioms, is reasoned over and is checked.
% Schema rules still see the library alone.

triple(union, Subject, Predicate, Object) :- triple(model, Subject, Predicate, Object).
triple(union, Subject, Predicate, Object) :- triple(library, Subject, Predicate, Object).

axioms_for(union, union).
checked_graph(union).
