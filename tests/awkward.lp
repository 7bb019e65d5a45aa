% Rules that use the corners of the language, to try the passes on.

prefix("", "http://example.org/").
#const most = 1.

linked(X, Y) :- checked(X, _, Y), not literal(Y).
linked(X, Z) :- linked(X, Y), linked(Y, Z).
violation("cycle", X, ()) :- linked(X, X).

kind(X, C) :- stated(model, X, "rdf:type", C).
kind(X, D) :- kind(X, C), axiom(C, "owl:disjointWith", D).
violation("kindless", X, (C,)) :- linked(_, X), axiom(C, "rdf:type", "owl:Class"), not kind(X, C).
violation("kinds", X, (N,)) :- kind(X, _), N = #count { C : kind(X, C) }, N > most.

violation("anywhere", X, (Graph, P)) :- triple(Graph, X, P, ":a"), not stated(Graph, X, P, _).
violation("busy", X, (N, M)) :-
    checked(X, ":p", _),
    N = #count { P, V : triple(_, X, P, V), P != "rdf:type" },
    M = #sum { N, V : checked(X, ":q", V); 1 : has_type(X, ":A") },
    1 <= #count { V : checked(V, _, X) } < 3.
violation("all-typed", X, ()) :- has_type(X, ":B"), has_type(V, _) : checked(X, ":p", V).

pair((X, P)) :- checked(X, P, "'1'^^xsd:integer").
violation("unpacked", X, (V,)) :- pair(Pair), Pair = (X, P), checked(X, P, V).
warning("literals", L, (N + 1,)) :- literal(L), integer_value(L, N).
warning("depth", X, (N,)) :- depth(X, N).
depth(X, 0) :- has_type(X, ":C").
depth(Y, N + 1) :- depth(X, N), checked(X, ":r", Y), N < 2.
warning("only-here", X, ()) :- violation("cycle", X, _), not violation("kinds", X, _).
triple(model, X, ":r", Y) :- triple(model, X, ":p", Y), triple(model, Y, ":q", _).
