% What a report says beside a finding: related(Rule, Focus, Details, Role, Term).
% Nothing here changes a verdict.

% The values that were not counted because they have expired.
related(Rule, Individual, Details, expired, Value) :-
    violation_of(Rule, Individual, Details, Restriction),
    axiom(Restriction, "owl:onProperty", Property),
    checked(Individual, Property, Value),
    expired(Value).

% The most specific classes that a subject or a value lacks.
related("COINS-dom", Individual, (Property, Value), missing, Class) :-
    violation("COINS-dom", Individual, (Property, Value)),
    narrowest(domain, Property, Class),
    not has_type(Individual, Class).
related("COINS-rng", Individual, (Property, Value), missing, Class) :-
    violation("COINS-rng", Individual, (Property, Value)),
    narrowest(range, Property, Class),
    not has_type(Value, Class).

% The classes that a property in use demands on either side.
demands(domain, Property, Class) :- checked(_, Property, _), axiom(Property, "rdfs:domain", Class).
demands(range, Property, Class) :- checked(_, Property, _), axiom(Property, "rdfs:range", Class).

% Of those, the ones that have no other below them.
narrowest(Side, Property, Class) :-
    demands(Side, Property, Class),
    not demands_subclass(Side, Property, Class).
demands_subclass(Side, Property, Class) :-
    demands(Side, Property, Subclass),
    axiom(Subclass, "rdfs:subClassOf", Class),
    not axiom(Class, "rdfs:subClassOf", Subclass).

% The classes of an intersection that its member lacks.
related("COINS-IS", Individual, (Intersection,), missing, Class) :-
    lacks_listed_type(Individual, Intersection, Class).

% The files that use unknown vocabulary.
related("COINS-vocabulary", Term, Details, file, File) :-
    warning("COINS-vocabulary", Term, Details),
    unknown_use(Term, File, _, _).
