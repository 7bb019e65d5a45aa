% Programs on which a pass would go wrong without one of its conditions. See test_guards.py.
%
% `%% passes` names the passes for the programs below it, and `% words` begins a program. Each can
% read the pairs e/2 and f/2, the set u/1 and the numbers n/2. What begins with `out` is compared.

%% prune
% a negation of what may have atoms stays
out(A) :- u(A), not e(A,_).
% a rule needs only its positive atoms
#defined none/1. out(A) :- u(A), not none(A). out(A) :- e(A,_), none(A).

%% specialise
% a variable that stays does not take a value that has a copy of its own
t(A,P,B) :- stated(model,A,P,B). t(A,P,B) :- f(A,B), u(P). out(A,B) :- t(A,":p",B). out2(P) :- t(_,P,_), not t(":d",P,":a").
% a negation may ask for a constant that has a copy of its own
out(A,P) :- u(A), u(P), not stated(model,A,P,_).
% a column that is counted over stays whole
out(A,N) :- u(A), N = #count { P,G : stated(G,A,P,_) }.
% a column with tags and other values
t(east,A) :- u(A). t(B,A) :- e(A,B). t(-east,A) :- f(A,_). out(X,A) :- t(X,A), not t(east,A).
% a minus can give a tag
t(east). t(west). s(-X) :- t(X). r(-X) :- s(X). out(X) :- r(X), t(X). out2(X) :- t(-X).
% a call can give any value
out(A) :- n(A,N), t(X), X = @compare(N,1). t(0;1).
% two terms that no rule names may differ
out(A,B) :- e(A,B), A != B. out2(A,B) :- f(A,B), A = B. out3(A) :- e(A,B), B != ":b", A < B.
% only a fact decides a negation
t(east) :- e(":d",":d"). t(1). out(A) :- u(A), not t(east). out2(N) :- n(_,N), not t(N).
% a value that cannot be followed matches every other
t(X) :- s(k(X)). s(k(east)). s(k(":p")). out(X) :- t(X), X = east. out2(A) :- t(P), stated(_,A,P,_). out3 :- t(east).
% an order between constants is not an equation
t(east;west). out(X,Y) :- t(X), t(Y), X < Y. out2(X,Y) :- t(X), t(Y), X <= Y.
% a value that cannot be followed may have a copy of its own
s(k(east)). s(k(west)). t(east). out(X) :- s(k(X)), not t(X).
% a fact that decides a negation stays
s(":a"). out(A) :- u(A), not s(A). out2(A) :- u(A).
% a copy of an input is not its only reader
t(G,A,P,B) :- stated(G,A,P,B). t(G,B,P,A) :- t(G,A,P,B). out(A,B) :- t(model,A,":p",B), not stated(model,A,":p",B).

%% specialise inline
% a view that reads itself
v(A,B) :- e(A,B). v(A,B) :- v(B,A). w(A,B) :- v(A,B). w(A,B) :- w(B,A). out(A) :- u(A), w(A,_).
% a view that has facts of its own
v(A,B) :- e(A,B). v(A,B) :- f(B,A). out(A,B) :- u(A), u(B), not v(A,B).
% a view that drops a variable
v(A) :- e(A,B). out(A) :- u(A), not v(A).
% a view with a constant in its head
v(A,1) :- u(A). out(A,N) :- n(A,N), v(A,N).
% a source that has no facts
s(A) :- e(A,B), u(B). out(A) :- s(A). out(A) :- f(A,B), u(B).
% a view on a compound term
s(k(A,B)) :- e(A,B), u(A). s(m(A)) :- u(A), f(A,_). v(A,B) :- s(k(A,B)). out(A,B) :- e(A,B), not v(A,B).
% a source that another rule reads too
s(A) :- e(A,B), u(B). v(A) :- s(A). v(A) :- f(A,B), u(B). out(A) :- v(A), not s(A).
% a source that is reported
out(A) :- e(A,B), u(B). out2(A) :- out(A). out2(A) :- f(A,B), u(B).
% a source with its columns turned round
s(A,B) :- e(A,B), u(A). out(A,B) :- s(B,A). out(A,B) :- f(A,B), u(B).
% two predicates that copy each other
out(A) :- v(A). v(A) :- w(A). w(A) :- v(A). w(A) :- e(A,B), u(B). x(A) :- y(A). y(A) :- x(A). x(A) :- f(A,B), u(B). out2(A) :- u(A), not x(A).
% a recursion that starts from what is derived
s(A,B) :- e(A,B), not f(B,A). t(A,B) :- s(A,B). t(A,C) :- t(A,B), f(B,C). out(A,B) :- t(A,B), not s(B,A).
% a recursion that starts from facts turned round
t(A,B) :- e(B,A). t(A,C) :- t(A,B), e(B,C). out(A,B) :- t(A,B), u(A).
% a recursion with one rule and its facts
t(A,B) :- e(A,B). t(A,C) :- t(A,B), f(B,C). out(A) :- t(A,B), u(B).
% a definition with one rule beside its facts
t(A,B) :- e(A,B). t(A,B) :- f(A,B), u(A). out(A) :- t(A,B), u(B).
% a definition with two rules
t(A) :- e(A,B), u(B). t(A) :- f(A,B), u(B). out(A) :- t(A), e(A,_).
% a definition that counts
t(A,N) :- u(A), N = #count { B : e(A,B) }. out(B,N) :- t(A,N), f(B,A), n(A,_).
% a definition whose head repeats a variable
t(A,A) :- e(A,B), u(B). out(A,B) :- t(A,B), f(A,B).
% a rule that counts keeps its one atom
out(A,N) :- e(A,B), u(B), N = #count { C : f(A,C), u(C) }.
% a known fact is one without a body
t(1). t(2) :- e(":d",":d"). out(A) :- u(A), t(1). out2(A) :- u(A), t(2).

%% flatten
% terms of different lengths
t((A,)) :- u(A). t((A,B)) :- e(A,B). out(X) :- t(X).
% terms of different names
t(k(A)) :- u(A). t(m(A)) :- e(A,_). out(X) :- t(X).
% a term beside a constant
t(k(A)) :- u(A). t(east). out(X) :- t(X).
% other predicates keep their terms
t(k(A,B),A) :- e(A,B). s(A) :- t(X,A), u(A). r(A,X) :- t(X,A), f(A,_). out(A,X) :- r(A,X), s(A). out2(X) :- t(_,X).
% a reader that asks for another shape
t(k(A)) :- u(A). s(k(A)) :- e(A,_). s(1). out(X) :- s(X), not t(X). out2(A) :- t(m(A)).

%% specialise inline flatten
% a predicate that has facts too
out(A,B) :- e(A,B). out(A,k(B)) :- f(A,B), u(A).

%% drop_subsumed
% a reported predicate keeps its rules
out(A) :- e(A,B), u(B).
% a reader that negates
t(A) :- e(A,B), u(B). s(A) :- e(A,_). s(A) :- f(A,_), not t(A). out(A) :- u(A), not t(A). out2(A) :- s(A).
% a reader that reads twice
t(A,B) :- e(A,B). t(A,B) :- f(A,B). out(A) :- t(A,B), t(B,C). out(A) :- e(A,B).
% a reader with the same head
t(A,B) :- e(A,B), u(A). t(A,C) :- t(A,B), f(B,C). t(A,C) :- e(A,B), f(B,C). out(A,B) :- t(A,B), u(A). out(A,B) :- e(A,B).
% a general rule with a test
t(A) :- e(A,B), u(B). out(A) :- t(A). out(A) :- e(A,B), not u(B). out(A) :- e(A,B), A = B.
% a negated rule with a test
t(A) :- e(A,B), not u(B). out(A) :- e(A,B), not t(A).
% a general rule on another predicate
t(A) :- f(A,B). out(A) :- e(A,B), not t(A).
% a general rule with a constant
t(A) :- e(A,":b"). out(A) :- e(A,B), not t(A).
% a general rule that repeats a variable
t(A) :- f(A,A). out(A) :- f(A,B), not t(A).
% the variables in the terms of two rules are unrelated
t(k(A,B)) :- e(A,B). out(B) :- e(B,A), not t(k(A,B)).
% terms of another name or length
t(k(A,B)) :- e(A,B). out(A) :- e(A,B), not t(m(A,B)). out2(A) :- e(A,B), not t(k(A,B,A)).
% the variables in the sums of two rules are unrelated
t(N+1) :- s(N,_). s(N,N+3) :- n(_,N). out(N) :- s(_,N), not t(N+1).
% a source whose head is not open
t(A,A) :- e(A,B). out(A) :- t(A,B), f(A,B). out(A) :- e(A,B), u(B).

%% linearise
% three variables, but no transitivity
t(A,B) :- e(A,B). t(A,C) :- t(A,B), t(C,B). out(A,B) :- t(A,B).
% transitivity with a test
t(A,B) :- e(A,B). t(A,C) :- t(A,B), t(B,C), u(B). out(A,B) :- t(A,B).
% transitivity into a compound term
t(A,B) :- stated(library,A,":p",B). t(A,k(C)) :- t(A,B), t(B,C). out(A,B) :- t(A,B).
% a head with one more use of an end
t(A,B) :- e(A,B). t(A,C) :- t(A,B), t(B,C). out(A,B) :- f(A,B). out(A,C) :- out(A,B), t(B,C), u(C).
% a reader that does not repeat itself
t(A,B) :- e(A,B). t(A,C) :- t(A,B), t(B,C). out(A,C) :- f(A,B), t(B,C).
% a link with a constant
t(A,B) :- e(A,B). t(A,C) :- t(A,B), t(B,C). out(B) :- u(B), t(":a",B). out2(A) :- u(A), t(A,A).
% a link with a compound term
t(A,B) :- e(A,B). t(A,k(B)) :- f(A,B). t(A,C) :- t(A,B), t(B,C). out(":a"). out(C) :- out(B), t(B,k(C)).
% an end that the head does not have
t(A,B) :- e(A,B). t(A,C) :- t(A,B), t(B,C). out(":a"). out(k(C)) :- out(k(B)), t(B,C). out(k(":a")).
% a long step whose head is not open
t(A,A) :- e(A,B), f(B,C), u(C). t(A,B) :- e(A,B). t(A,C) :- t(A,B), t(B,C). out(A,B) :- t(A,B).
% a link to another predicate
t(A,B) :- e(A,B). t(A,C) :- t(A,B), t(B,C). out(A,B) :- t(A,B). out(A,C) :- out(A,B), f(B,C).

%% specialise inline share_closures
% a closure that looks at its subject
t(A,B) :- stated(model,A,":s",B). t(A,C) :- t(A,B), e(B,C), u(A). out(A,B) :- t(A,B), iri(B).
% a closure that reads itself twice
t(A,B) :- stated(model,A,":s",B). t(A,C) :- t(A,B), t(B,C). out(A,B) :- t(A,B), iri(B).
% a closure that swaps its columns
t(A,B) :- stated(model,A,":s",B). t(A,C) :- t(B,A), e(B,C). out(A,B) :- t(A,B), iri(B).
% a closure of a constant
t(A,B) :- stated(model,A,":s",B). t(":b",C) :- t(":b",B), e(B,C). out(A,B) :- t(A,B), iri(B).
% a closure that has no facts, and predicates of other arities
t(A,B) :- e(A,B), u(A). t(A,C) :- t(A,B), f(B,C). out(A) :- t(A,B), u(B). s :- u(A), e(A,_). s :- s, f(_,_). out2 :- s.
% a follower that has other rules
t(A,B) :- stated(model,A,":s",B). t(A,C) :- t(A,B), e(B,C). s(A,C) :- t(A,B), f(B,C). s(A,B) :- t(A,B), u(A). s(A,B) :- t(B,A), u(A). out(A,B) :- s(A,B), iri(B).
% a closure of three columns
t(A,P,B) :- stated(model,A,P,B). t(A,P,C) :- t(A,P,B), e(B,C). out(A,B) :- t(A,P,B), u(P).
% what is negated, counted and selected of a closure
t(A,B) :- stated(model,A,":s",B). t(A,C) :- t(A,B), e(B,C). t(A,B) :- f(A,B), u(A). out(A,B) :- e(A,_), u(B), not t(A,B). out2(A,N) :- u(A), N = #count { B : t(A,B) }. out3(A) :- t(A,":c"), not t(A,":h"). out4(B) :- u(B), not t(":b",B), not t(":e",B).
% what follows from a closure, either way round
t(A,B) :- stated(model,A,":s",B). t(A,C) :- t(A,B), e(B,C). out(C,A) :- t(A,B), f(B,C). s(C,A) :- t(A,B), f(C,B). s(A,B) :- stated(model,A,":r",B). out2(A,B) :- s(A,B), iri(A). r(A,C) :- t(A,B), f(B,C). r(A,B) :- stated(library,A,":p",B). out3(A,B) :- r(A,B), iri(A).
% what follows from the absence of a closure
t(A,B) :- stated(model,A,":s",B). t(A,C) :- t(A,B), e(B,C). out(A,B) :- u(B), not t(A,B), A = (":b";":d"). out2(A,B) :- t(A,B), t(B,_). out3(A,B) :- t(A,C), u(B), not t(A,B).
% a wider follower in the recursion, which reads a subject twice
t(A,B) :- stated(model,A,":s",B). t(A,C) :- t(A,B), e(B,C). t(A,B) :- f(A,B), u(A). s(A,B,B) :- t(A,B), u(B). s(A,B,D) :- s(A,B,C), f(C,D), t(A,D). t(A,C) :- s(A,C,":c"). t(A,D) :- s(A,B,C), B != C, f(B,D). out(A,B) :- t(A,B), iri(B). out2(A,B,C) :- s(A,B,C), iri(A). out3(A) :- u(A), not s(A,":b",":b").
% a rule that reads two subjects, or one subject in another place
t(A,B) :- stated(model,A,":s",B). t(A,C) :- t(A,B), e(B,C). s(A,B,C) :- t(A,B), t(B,C). s(A,B,B) :- t(A,B), t(B,A). s(A,B,A) :- t(A,B), u(B). t(A,D) :- s(A,_,C), f(C,D). out(A,B,C) :- s(A,B,C), iri(A).
% a follower that negates or counts the closure
t(A,B) :- stated(model,A,":s",B). t(A,C) :- t(A,B), e(B,C). t(A,B) :- f(A,B). s(A,C) :- t(A,B), f(B,C). s(A,C) :- t(A,B), e(C,B), not t(A,C). s(A,B) :- t(A,B), #count { C : t(A,C) } > 3. out(A,B) :- s(A,B), iri(A).

%% specialise inline keep_relevant
% a computed value cannot be foreseen
s(k(B)) :- e(_,B). s(1). t(B) :- s(k(B)), u(_). t(B) :- f(B,B). out(C) :- t(B), stated(library,B,":p",C).
% a value from an equation cannot be foreseen
t(A,C) :- e(A,B), C = B. t(A,B) :- f(A,B), u(A). out(C) :- u(A), t(A,B), stated(library,B,":p",C).
% the facts about terms are not known yet
out(A,D) :- stated(model,A,":n",L), datatype(L,D), not stated(library,D,":q",_).
% what is negated or counted is looked up too
out(A) :- u(A), not stated(library,A,":p",_). out2(A,N) :- u(A), N = #count { B : stated(library,B,":q",A) }.
% a recursion in the library
t(A,B) :- stated(library,A,":p",B). t(A,C) :- t(A,B), stated(library,B,":q",C). out(B) :- e(":a",A), t(A,B).
% a compound term as the key
t(k(A),B) :- stated(library,A,":p",B). t(1,B) :- stated(library,B,":q",_). out(B) :- u(A), t(k(A),B).

%% specialise keep_relevant
% only an equation gives the key
t(C) :- e(":a",B), C = B. out(C) :- t(B), stated(library,B,":p",C).
% a value that cannot be foreseen is passed on
t(C) :- e(":a",B), C = B. r(B) :- t(B), u(_). out(C) :- r(B), stated(library,B,":p",C).
% a constant in the head, and a table that is needed whole
t(A,1) :- stated(library,A,":p",_). t(A,":x") :- stated(library,A,":q",_). out(C) :- t(_,B), stated(library,B,":p",C). out2(A) :- stated(library,A,":q",B), iri(B).
% only a compound term gives the key
s(k(B)) :- e(":a",B). t(B) :- s(k(B)). out(C) :- t(B), stated(library,B,":p",C).
% a term that only a fact about terms gives
out(B) :- datatype(_,D), stated(library,D,":q",B). out2(A) :- u(A), not literal(A). out3(N) :- integer_value(_,N).
% a library without a key
t(A,B) :- stated(library,A,":p",B). t(A,1) :- stated(library,A,":q",_). s :- t(_,B), stated(library,B,":q",_). out(A) :- s, t(A,B), t(B,_). out2(A) :- t(A,N), n(_,N).

%% follow_chains
% a chain
t(A,P,B) :- stated(model,A,P,B). t(A,P,C) :- u(P), t(A,P,B), t(B,P,C). out(A) :- t(A,_,":d").
% a guard on the start of the second half
t(A,P,B) :- stated(model,A,P,B). t(A,P,C) :- u(P), t(A,P,B), t(D,P,C), f(D,":g"). t(":e",":p",":e"). t(A,P,C) :- u(P), t(A,P,":h"), u(C). out(A,B) :- t(A,":p",B).
% halves that meet in a term of the start
s(1,k(1); k(1),k(k(1)); k(k(1)),2). t(A,":p",B) :- s(A,B). t(A,P,C) :- u(P), t(A,P,k(A)), t(k(A),P,C). out(A,B) :- t(A,_,B).
% a guard that looks at an end
t(A,P,B) :- stated(model,A,P,B). t(A,P,C) :- u(P), t(A,P,B), t(B,P,C), u(B). out(A,B) :- t(A,":p",B).
% no guard for the property
t(A,P,B) :- stated(model,A,P,B). t(A,P,C) :- t(A,P,B), t(B,P,C). out(A,B) :- t(A,":p",B).
% halves that do not meet
t(A,P,B) :- stated(model,A,P,B). t(A,P,C) :- u(P), t(A,P,B), t(D,P,C). out(A,B) :- t(A,":p",B).
% halves that meet in a constant
t(A,P,B) :- stated(model,A,P,B). t(A,P,C) :- u(P), t(A,P,":b"), t(":b",P,C). out(A,B) :- t(A,":p",B).
% halves that meet in a variable of the head
t(A,P,B) :- stated(model,A,P,B). t(A,P,C) :- u(P), t(A,P,A), t(A,P,C). out(A,B) :- t(A,_,B).
% three halves
t(A,P,B) :- stated(model,A,P,B). t(A,P,C) :- u(P), t(A,P,B), t(B,P,C), t(_,P,":d"). out(A,B) :- t(A,_,B).
% a head with a constant
t(A,P,B) :- stated(model,A,P,B). t(A,P,":d") :- u(P), t(A,P,B), t(B,P,":d"). out(A,B) :- t(A,":p",B).
% a guard that negates
t(A,P,B) :- stated(model,A,P,B). t(A,P,C) :- u(P), not f(P,P), t(A,P,B), t(B,P,C). out(A,B) :- t(A,_,B).
% another rule that computes
t(A,N+1,B) :- e(A,B), n(_,N). t(A,N,C) :- n(_,N), t(A,N,B), t(B,N,C). out(A,N,B) :- t(A,N,B).
% another rule that counts
t(A,N,B) :- e(A,B), N = #count { C : f(A,C) }. t(A,N,C) :- n(_,N), t(A,N,B), t(B,N,C). out(A,N,B) :- t(A,N,B).

%% specialise inline follow_chains
% facts of which only some can be steps
t(A,P,B) :- stated(model,A,P,B). k(":p"). k(P) :- t(P,":r",":b"). t(A,P,C) :- k(P), t(A,P,B), t(B,P,C). out(A,P,B) :- t(A,P,B), iri(B), P != ":q".
% a first step that cannot be a second one
k(":r"). k(":s"). out(A,P,B) :- stated(model,A,P,B). out(A,P,C) :- k(P), out(A,P,B), out(B,P,C). out2(A) :- stated(model,":e",":q",A).
% a chain that has facts
t(A,P,B) :- stated(model,A,P,B), iri(B). s(G,A,P,B) :- stated(G,A,P,B). s(G,A,P,C) :- u(P), s(G,A,P,B), s(G,B,P,C), stated(G,_,_,_). out(A,B) :- s(model,A,_,B), t(_,_,A).

%% apply_magic_sets
% a recursion that negates what is derived
s(A) :- u(A), e(A,_). t(A,B) :- e(A,B), not s(B). t(A,C) :- t(A,B), e(B,C). out(B) :- f(_,A), t(A,B).
% a support that negates the recursion
t(A,B) :- e(A,B). t(A,C) :- t(A,B), e(B,C). s(A) :- f(A,B), not t(B,A). out(B) :- s(A), t(A,B).
% a computed subject
t(N+1,A) :- n(A,N). t(N,B) :- t(N,A), e(A,B). out(B) :- n(_,N), t(N,B).
% a compound subject
t(k(A),B) :- e(A,B). t(X,C) :- t(X,B), e(B,C). s(A,B) :- e(A,B). s(X,C) :- s(X,B), f(B,C). out(B) :- u(A), t(k(A),B). out2(B) :- u(A), not s(k(A),A), e(A,B).
% no subject
t :- u(_). t :- t, e(_,_). out(A) :- u(A), t.
% a reported recursion
out(A,B) :- e(A,B). out(A,C) :- out(A,B), e(B,C).
% a subject that nothing supplies
t(A,B) :- e(A,B). t(A,C) :- t(A,B), e(B,C). out(A) :- t(A,B), u(B).
% a recursion that moves to another subject
t(A,B) :- e(A,B). t(A,C) :- e(A,B), t(B,C). out(B) :- t(":a",B).
% a recursion that reads another subject, and another recursion
s(A,B) :- f(A,B). s(A,C) :- s(A,B), f(B,C). t(A,B) :- s(A,B), e(A,_). t(A,C) :- t(B,C), e(A,B). out(B) :- t(":a",B). out2(B) :- s(":d",B).
% a negation of the recursion gives the subject of another
t(A,B) :- e(A,B). t(A,C) :- t(A,B), e(B,C). s(A,B) :- f(A,B), not t(B,A). s(A,C) :- s(A,B), f(B,C). out(C) :- u(A), s(A,B), t(B,C).
% a subject that is counted over
t(A,B) :- e(A,B). t(A,C) :- t(A,B), e(B,C). out(B,N) :- u(B), N = #count { A : t(A,B) }.

%% specialise inline apply_magic_sets
% a recursion that has facts
t(A,B) :- e(A,B). t(A,C) :- t(A,B), f(B,C). out(B) :- t(":a",B).

%% apply_magic_sets order_joins
% a guard waits for its variable
t(A,D) :- e(A,B), f(B,C), e(C,D), u(C). t(A,D) :- t(A,B), e(B,C), f(C,D), u(C). out(B) :- u(A), t(A,B).

%% order_joins
% a test that is made once for each key
b(A,P,G) :- stated(_,A,P,_), iri(A), stated(G,_,_,_). c(P,C) :- stated(_,_,P,_), stated(_,C,_,_). out(A) :- b(A,P,G), c(P,C), not stated(G,C,P,":c"), A != C.
% a rule that counts keeps its one atom
out(A,N) :- u(A), N = #count { B : e(A,B) }, N > 0, not f(A,A).
% tests wait for their variables
out(A,M) :- e(A,B), f(B,C), e(C,D), n(D,N), M = N + 1, not f(A,D), A != C.
% a computed value that a test needs
out(A) :- e(A,B), e(B,C), n(A,N), M = N + 1, not n(C,M), K = M * 2, K > 2.
% two joins that keep different variables
out(A) :- e(A,B), f(B,C), u(C), e(C,_). out2(B) :- e(A,B), f(B,C), u(C), e(C,_).

%% unfold_counted_filters
% a filter that drops a variable, or joins
t(A) :- e(A,B), not u(B). s(A,B) :- e(A,B), u(A). out(B,N) :- u(B), N = #count { A : t(A) }. out2(A,N) :- u(A), N = #count { B : s(A,B) }.
% a filter that has two rules, or is recursive
t(A,B) :- e(A,B), not u(B). t(A,B) :- f(A,B), not u(A). out(A,N) :- n(A,_), N = #count { B : t(A,B) }.
% a filter whose head is not open
t(A,A,B) :- e(A,B), not u(B). out(A,N) :- u(A), N = #count { B,C : t(A,B,C) }.

%% inline unfold_counted_filters count_only_several
% a second value that fails the test
t(A,B) :- f(A,B), not u(B). out(A,N) :- t(A,_), N = #count { B : t(A,B) }, N > 1.
% a context whose value has to pass another test
t(A,B) :- f(A,B), not e(A,B). out(A,N) :- f(A,C), not u(C), N = #count { B : t(A,B) }, N > 1.

%% inline split_off_absent_keys
% values that are known in one relation, in the other, or in none
out(A,B) :- stated(model,A,P,B), e(P,C), not f(B,C). t(A,P,B) :- stated(model,A,":s",P), stated(model,A,_,B). t(A,A,B) :- f(A,B). out2(A,B) :- t(A,P,B), e(P,C), not f(B,C), not e(B,C), A != B.
% a demand that the head reports, or that a comparison tests
t(A,P,B) :- stated(model,A,":s",P), stated(model,A,_,B). t(A,A,B) :- f(A,B). out(A,B,C) :- t(A,P,B), e(P,C), not f(B,C). out2(A,B) :- t(A,P,B), e(P,C), not f(B,C), C != A.
% negations on different keys
t(A,P,B) :- stated(model,A,":s",P), stated(model,A,_,B). t(A,A,B) :- f(A,B). out(A,B) :- t(A,P,B), e(P,C), not f(B,C), not f(A,C). out2(A,B) :- t(A,P,B), e(P,C), not f(B,C), not u(C).
% a rule that is recursive
t(A,P,B) :- stated(model,A,":s",P), stated(model,A,_,B). t(B,P,A) :- t(A,P,B), e(P,C), not f(B,C). out(A,P,B) :- t(A,P,B).

%% inline count_by_cases
% each relation, against a number and a variable
out(A) :- n(A,N), #count { B : f(A,B) } = N. out2(A) :- n(A,N), #count { B : f(A,B) } != N. out3(A) :- n(A,_), #count { B : e(A,B) } < 2. out4(A) :- n(A,N), #count { B : f(A,B) } <= N.
% a count that is reported, or computed with
out(A,N) :- n(A,_), N = #count { B : e(A,B) }. out2(A,N+1) :- n(A,M), N = #count { B : f(A,B) }, K = M + N, K < 4.
% a count that the context binds
out(A,N) :- n(A,N), N = #count { B : f(A,B) }, N < 2.
% an upper bound of two, and one that is computed from the count
out(A,N) :- n(A,M), N = #count { B : f(A,B) }, N < M. out2(A,N) :- n(A,M), N = #count { B : f(A,B) }, N <= M. out3(A,N) :- n(A,_), N = #count { B : f(A,B) }, K = 2 * N, N < K - 1.
% elements that give the same tuple, or one of another length
out(A,N) :- n(A,_), N = #count { B : e(A,B); B : stated(model,A,":r",B) }. out2(A,N) :- n(A,_), N = #count { B : e(A,B); B,1 : e(A,B) }.
% several ways to one tuple
out(A,N) :- n(A,_), N = #count { 1 : f(A,B) }.
% a term that is undefined
out(A,N) :- n(A,_), N = #count { 6/M : n(A,M) }.
% a sum
out(A,N) :- u(A), N = #sum { 2,B : e(A,B) }.
% a context that is recursive
s(":a"). s(B) :- t(A,N), e(A,B), N > 0. t(A,N) :- s(A), N = #count { B : e(A,B) }. out(A,N) :- t(A,N).
% a reader that tests, selects or joins
t(A,N) :- n(A,_), N = #count { B : f(A,B) }. out(A) :- t(A,N), N < 2. s(A,N) :- n(A,_), N = #count { B : e(A,B) }. out2(A) :- s(A,1). r(A,N) :- u(A), N = #count { B : e(A,B) }. out3(A) :- r(A,N), n(A,N).
% a count with a second rule
t(A,N) :- n(A,_), N = #count { B : f(A,B) }. t(A,7) :- u(A). out(A) :- t(A,N), N > 0.

%% count_only_several
% a context that is recursive
out(":c"). out(B) :- s(A), f(A,B). s(A) :- out(A), #count { B : f(A,B) } > 1.
% one value is enough
out(A) :- u(A), #count { B : e(A,B) } >= 1. out2(A) :- u(A), #count { B : e(A,B) } > 0. out3(A) :- u(A), #count { B : e(A,B) } = 1.
% an upper bound
out(A) :- u(A), #count { B : e(A,B) } < 2. out2(A) :- u(A), #count { B : e(A,B) } != 2.
% a bound that is a variable
out(A) :- n(A,N), #count { B : e(A,B) } >= N.
% a test on the bound of an inequality
out(A) :- n(A,N), #count { B : e(A,B) } < N, N > 1. t(A,N) :- n(A,N), #count { B : e(A,B) } < N. out2(A) :- t(A,N), N > 1.
% a test on another number
out(A) :- n(A,M), N = #count { B : e(A,B) }, K = M + N, K > 1.
% a count that is reported
out(A,N) :- u(A), N = #count { B : e(A,B) }. out2(A) :- out(A,N), N > 1.
% a count that the head drops
t(A) :- u(A), N = #count { B : e(A,B) }. out(A) :- t(A).
% a reader that takes any count
t(A,N) :- u(A), N = #count { B : e(A,B) }. out(A) :- t(A,N), N > 1. out2(A) :- t(A,N).
% a reader that counts the counts
t(A,N) :- u(A), N = #count { B : e(A,B) }. out(A) :- n(A,N), not t(A,N), N > 1. out2(A,M) :- n(A,N), M = #count { B : t(B,N) }.
% a sum
out(A) :- u(A), #sum { 2,B : e(A,B) } > 1.
% two elements
out(A) :- u(A), #count { B : e(A,B); B : f(A,B) } > 1.
% tuples that differ in their second term
out(A) :- u(A), #count { 1,B : e(A,B) } > 1.

%% inline count_only_several
% a context that a second value does not imply
out(A) :- e(A,B), u(B), #count { C : e(A,C) } > 1. out2(A) :- e(_,A), #count { C : e(A,C) } > 1. out3(A) :- f(A,_), #count { C : f(C,A) } > 1. out4(A) :- f(A,A), #count { C : f(A,C) } > 1.
% a context on another predicate
out(A) :- stated(model,A,":n",_), #count { C : f(A,C) } > 1. s(A,B) :- e(A,B), u(B). s(A,B) :- f(A,B), u(A). r(A,B) :- f(A,B), iri(A). r(A,B) :- e(A,B), iri(B). out2(A) :- s(A,_), #count { C : r(A,C) } > 1.
% a context on another predicate with the same arguments
s(A,B) :- e(A,B), u(B). s(A,B) :- e(A,B), u(A), B = ":h". r(A,B) :- f(A,B), iri(A). r(A,B) :- e(A,B), iri(B). out(A) :- s(A,B), #count { C : r(A,C) } > 1.
% a context with two rules
c(A) :- f(A,_), e(A,":d"). c(A) :- f(A,_), u(A). out(A) :- c(A), #count { C : f(A,C) } > 1.
% a context that repeats a free variable
t(A,B,C) :- e(A,B), f(A,C). t(A,B,C) :- f(A,B), e(A,C). out(A) :- t(A,B,B), #count { C,D : t(A,C,D) } > 1.
% a context with a variable that is not counted
out(A,B) :- e(A,_), u(B), #count { C : e(A,C) } > 1.

%% specialise inline count_only_several
% a context that has facts too
c(A,B) :- stated(model,A,":r",B). c(A,B) :- e(A,B), f(A,_). out(A,B) :- c(A,B), #count { C : f(A,C) } > 1. s(A) :- f(A,_), e(A,_). s(A) :- stated(model,A,":q",":a"). out2(A) :- s(A), #count { C : f(A,C) } > 1.
% a context whose head is not open
c(A,1) :- f(A,_), u(A). out(A,N) :- c(A,N), #count { C : f(A,C) } > 1.

%% specialise reduce_by_semijoins
% a join that pairs up the parts of the key
g(A,B) :- stated(model,A,":s",B), iri(A). j(A,P,B,G,H) :- stated(model,A,P,B), g(A,G), g(B,H). k(P,G,H,C) :- stated(model,G,P,C), f(H,C), G != C. out(A,B,C) :- j(A,P,B,G,H), k(P,G,H,C).
% a large join of which a later atom wants little
t(A,P,C) :- stated(model,A,":s",P), stated(model,A,":r",C). out(A,D) :- t(A,P,C), f(C,D), not u(P).
% a join that has a second rule
t(A,P,C) :- stated(model,A,":s",P), stated(model,A,":r",C). t(A,A,B) :- e(A,B). out(A,D) :- t(A,P,C), f(C,D), not u(P).
% a join that is recursive
t(A,P,C) :- s(A,P), stated(model,A,":r",C). s(A,P) :- stated(model,A,":s",P). s(D,P) :- t(A,P,C), f(C,D), not u(P). out(A,P) :- s(A,P).
% a reader that is recursive
t(A,P,C) :- stated(model,A,":s",P), stated(model,A,":r",C). out(":b",":b"). out(A,D) :- t(A,P,C), out(C,D), not u(P).
% a join whose head is not open
t(A,P,C,1) :- stated(model,A,":s",P), stated(model,A,":r",C). out(A,D) :- t(A,P,C,N), f(C,D), n(D,N).
% a rule that is the same join with its columns turned round
s(A,B,1) :- e(A,B). s(A,B,2) :- f(A,B). v(B,A) :- s(A,B,1). out(A,B) :- v(B,A), not s(B,A,1).
% a rule that is the same join, beside another rule
s(A,1) :- e(A,_). s(A,2) :- f(A,_). v(A) :- s(A,1). v(A) :- u(A). out(A) :- v(A), not s(A,1).

%% specialise inline reduce_by_semijoins
% a rule that is the same join, beside facts
s(A,B,1) :- e(A,B), iri(A). s(A,B,2) :- f(A,B), iri(A). v(A,B) :- s(A,B,1). v(A,B) :- stated(library,A,":p",B). out(A,B) :- v(A,B), not s(A,B,1).
