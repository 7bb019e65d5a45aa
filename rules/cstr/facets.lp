% Templates for the facets of a restricted datatype, as in classes.lp. Only the values of the
% restricted property are tried. They are compared as in SPARQL.

#const true = "'true'^^xsd:boolean".

% minInclusive: The value is at least the limit.
member(Term) :- given(Limit), link(_, Term), @at_least(Term, Limit) = true.

% minExclusive: The value is more than the limit.
member(Term) :- given(Limit), link(_, Term), @greater(Term, Limit) = true.

% maxInclusive: The value is at most the limit.
member(Term) :- given(Limit), link(_, Term), @at_most(Term, Limit) = true.

% maxExclusive: The value is less than the limit.
member(Term) :- given(Limit), link(_, Term), @less(Term, Limit) = true.

% length: The text has this length.
member(Term) :- given(Limit), link(_, Term), @equal(@strlen(@str(Term)), Limit) = true.

% minLength: The text has at least this length.
member(Term) :- given(Limit), link(_, Term), @at_least(@strlen(@str(Term)), Limit) = true.

% maxLength: The text has at most this length.
member(Term) :- given(Limit), link(_, Term), @at_most(@strlen(@str(Term)), Limit) = true.

% pattern: The whole text matches.
member(Term) :- given(Pattern), link(_, Term), @matches_facet(@str(Term), @str(Pattern)) = true.

% langRange: The language tag is in the range.
member(Term) :- given(Range), link(_, Term), @langmatches(@lang(Term), @str(Range)) = true.
