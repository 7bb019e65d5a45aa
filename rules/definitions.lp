% Words that the other rule files share.
%
% The data arrives as stated(Graph, Subject, Predicate, Object), where Graph is model or library.
% A file in graphs/ says which graphs are reasoned over, and which one is checked.

#defined stated/4.
#defined axioms_for/2.
#defined checked_graph/1.
#defined counted_under_another_name/3.
#defined violation_of/4.

% A triple holds if it is stated. Inference rules add more.
triple(Graph, Subject, Predicate, Object) :- stated(Graph, Subject, Predicate, Object).

% What the checks look at.
checked(Subject, Predicate, Object) :-
    checked_graph(Graph),
    triple(Graph, Subject, Predicate, Object).

% What the checks take their demands from.
axiom(Subject, Predicate, Object) :-
    checked_graph(Graph),
    axioms_for(Graph, Schema),
    triple(Schema, Subject, Predicate, Object).

% A type that a check asks for may stand in any graph that is reasoned over.
has_type(Individual, Class) :-
    axioms_for(Graph, _),
    triple(Graph, Individual, "rdf:type", Class).

% Expired individuals are neither counted nor checked for their number of values.
expired(Individual) :- has_type(Individual, "cbim:ExpiredEntity").

% The values that count.
live_value(Individual, Property, Value) :-
    checked(Individual, Property, Value),
    not expired(Value),
    not counted_under_another_name(Individual, Property, Value).

% A check may name the restriction that is broken. That makes no second violation.
violation(Rule, Focus, Details) :- violation_of(Rule, Focus, Details, _).

% The cells of a list are its head and whatever rdf:rest leads to.
list_cell(Graph, List, List) :-
    triple(Graph, _, ("owl:intersectionOf"; "owl:unionOf"; "owl:oneOf"; "owl:members"), List).
list_cell(Graph, List, Next) :-
    list_cell(Graph, List, Cell),
    triple(Graph, Cell, "rdf:rest", Next).

% The members of a list are what its cells hold.
list_member(Graph, List, Member) :-
    list_cell(Graph, List, Cell),
    triple(Graph, Cell, "rdf:first", Member).

% The members of a list that is part of an axiom.
axiom_list_member(List, Member) :-
    checked_graph(Graph),
    axioms_for(Graph, Schema),
    list_member(Schema, List, Member).

% Model and library together: the default graph of a query.
any_triple(Subject, Predicate, Object) :-
    axioms_for(Graph, _),
    triple(Graph, Subject, Predicate, Object).
