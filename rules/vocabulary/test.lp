% The vocabulary test (§4.3 and §4.4 of the standard). The other files here list what is known.

#defined known_predicate/1.
#defined known_object/1.

% COINS-vocabulary: OWL that the profile does not know is not checked.
warning("COINS-vocabulary", Term, (Count,)) :-
    unknown_use(Term, _, _, _),
    Count = #sum { Uses, File, Position : unknown_use(Term, File, Position, Uses) }.

unknown_use(Term, File, predicate, Uses) :-
    owl_use(File, predicate, Term, Uses),
    not known_predicate(Term),
    not core_model(File).
unknown_use(Term, File, object, Uses) :-
    owl_use(File, object, Term, Uses),
    not known_object(Term),
    not core_model(File).

% The COINS core model is exempt: it uses owl:equivalentClass itself.
core_model(File) :- defines(File, "<http://www.coinsweb.nl/cbim-2.0.rdf>").

% The answer to `coins-asp profiles ONTOLOGY`.
unknown_term(Term) :- unknown_use(Term, _, _, _).
