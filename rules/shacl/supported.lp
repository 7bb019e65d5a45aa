% Recursive shapes under the supported semantics.

% The answer is yes unless something speaks against it, so a circle may hold itself up.
too_few(Constraint, Subject) :-
    question(Constraint, Subject, _, _),
    not enough(Constraint, Subject).
granted(Constraint, Subject) :-
    question(Constraint, Subject, _, _),
    not too_few(Constraint, Subject),
    not too_many(Constraint, Subject).
