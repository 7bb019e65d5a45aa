% What the engine asks of every profile, beside violation_of, warning and related.

% The violations that name no restriction.
other_violation(Rule, Focus, Details) :-
    violation(Rule, Focus, Details),
    not violation_of(Rule, Focus, Details, _).

% The files that document references name. A container must have them in doc/.
document(Reference, Path) :-
    has_type(Reference, ("cbim:InternalDocumentReference"; "cbim:SecuredInternalDocumentReference")),
    checked(Reference, "cbim:filePath", Node),
    triple(_, Node, "cbim:datatypeValue", Path).

% The triples that hold in some graph and are stated in none.
inferred(Subject, Predicate, Object) :-
    triple(_, Subject, Predicate, Object),
    not stated(model, Subject, Predicate, Object),
    not stated(library, Subject, Predicate, Object).
