% What translated Notation3 rules share.

#defined any_triple/3.
#defined n3_list/1.

% The rules see model and library. Backward rules add triples that only they can see.
n3_triple(Subject, Predicate, Object) :- any_triple(Subject, Predicate, Object).

% A list that a rule has made and concluded has a cell, with a first member and a rest.
n3_cell(List, First, Rest) :-
    n3_list(List),
    @n3_made(List) = List,
    First = @n3_list_first(List),
    Rest = @n3_list_rest(List).

% The lists in a concluded list are concluded too.
n3_list(First) :- n3_cell(_, First, _).
n3_list(Rest) :- n3_cell(_, _, Rest).

% A list that is concluded is written in RDF.
triple(model, List, "rdf:first", First) :- n3_cell(List, First, _).
triple(model, List, "rdf:rest", Rest) :- n3_cell(List, _, Rest).
