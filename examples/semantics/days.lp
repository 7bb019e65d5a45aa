prefix("ex", "http://example.org/site#").

% Each prop is put up on one of two days.
1 { built(Prop, (monday; tuesday)) } 1 :- checked(Prop, "ex:displaces", _).

% apart: Props that displace each other are not put up on the same day.
:- checked(Prop, "ex:displaces", Other), built(Prop, Day), built(Other, Day).

% late: A prop is up on Monday.
violation("late", Prop, ()) :- built(Prop, tuesday).
