prefix("otl", "http://example.org/otl#").

% long-span: A span is at most 40 metres long.
violation("long-span", Span, (Length,)) :-
    checked(Span, "otl:length", Length),
    @compare(Length, 40) > 0.
