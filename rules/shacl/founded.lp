% Recursive shapes under the stable and the well-founded semantics.

% The cases that must conform are reasons for the answer, so no circle of them holds itself up.
granted(Constraint, Subject) :- enough(Constraint, Subject), not too_many(Constraint, Subject).
