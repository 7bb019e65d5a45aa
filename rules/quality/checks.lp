% The faults in a table.

prefix("csvw", "http://www.w3.org/ns/csvw#").
prefix("q", "urn:coins-asp:quality:").

% Cells

% cell-type: A value has the type of its column.
violation("cell-type", Row, (Column, Value, Type)) :-
    column_type(Column, Type),
    Type != "xsd:string",
    cell(Row, Column, Value),
    not datatype(Value, Type).

% A cell of a string column that can be read as a number or a date.
reads_as(Row, Column, Value, Inferred) :-
    checked(Cell, "q:readsAs", Value),
    checked(Cell, "q:inRow", Row),
    checked(Cell, "q:inColumn", Node),
    checked(Node, "q:typeIsInferred", Inferred),
    column(Column, Node).

% text-type: A column that is declared to hold strings has no numbers or dates.
violation("text-type", Row, (Column, Value, Type)) :-
    reads_as(Row, Column, Value, "'false'^^xsd:boolean"),
    datatype(Value, Type).

% mixed-text: A column that mostly holds strings should have no numbers or dates.
warning("mixed-text", Row, (Column, Value, Type)) :-
    reads_as(Row, Column, Value, "'true'^^xsd:boolean"),
    datatype(Value, Type).

% Each kind of bound, with the outcomes of a comparison that break it.
breaks("csvw:minInclusive", -1).
breaks("csvw:minExclusive", (-1; 0)).
breaks("csvw:maxInclusive", 1).
breaks("csvw:maxExclusive", (0; 1)).
breaks("csvw:minLength", -1).
breaks("csvw:maxLength", 1).

bound(Column, Facet, Bound) :- column(Column, Node), breaks(Facet, _), checked(Node, Facet, Bound).

% range: A number or a date lies within the bounds of its column.
violation("range", Row, (Column, Value, Facet, Bound)) :-
    bound(Column, Facet, Bound),
    not column_type(Column, "xsd:string"),
    cell(Row, Column, Value),
    breaks(Facet, Outcome),
    @compare(Value, Bound) = Outcome.

% length: A string is as long as its column demands.
violation("length", Row, (Column, Value, Facet, Bound)) :-
    bound(Column, Facet, Bound),
    column_type(Column, "xsd:string"),
    cell(Row, Column, Value),
    breaks(Facet, Outcome),
    @compare(@strlen(Value), Bound) = Outcome.

% format: A string matches the regular expression of its column, as a whole.
violation("format", Row, (Column, Value, Format)) :-
    column(Column, Node),
    checked(Node, "csvw:format", Format),
    cell(Row, Column, Value),
    @matches_format(Value, Format) != "'true'^^xsd:boolean".

% format: A date or a time is written in the format of its column.
violation("format", Row, (Column, Value, Format)) :-
    column(Column, Node),
    checked(Node, "q:dateFormat", Format),
    checked(Cell, "q:inColumn", Node),
    checked(Cell, "q:inRow", Row),
    checked(Cell, "q:misspelt", Value).

% Columns

% required: A required column has no gaps.
violation("required", Row, (Column,)) :-
    column(Column, Node),
    checked(Node, "csvw:required", "'true'^^xsd:boolean"),
    row(Row),
    not cell(Row, Column, _).

% What must differ from row to row: a unique column, and the columns of a key together.
identifies(Row, Column, Value) :-
    column(Column, Node),
    checked(Node, "q:unique", "'true'^^xsd:boolean"),
    cell(Row, Column, Value).
identifies(Row, Columns, Values) :-
    checked(_, "q:keyColumns", Columns),
    checked(Row, "q:key", Values).

identified(Column, Value, Number) :- identifies(Row, Column, Value), row_number(Row, Number).

first_with(Column, Value, First) :-
    identified(Column, Value, _),
    First = #min { Number : identified(Column, Value, Number) }.

% duplicate: A value of a unique column does not come again in a later row.
violation("duplicate", Row, (Column, Value, First)) :-
    identifies(Row, Column, Value),
    first_with(Column, Value, First),
    row_number(Row, Number),
    First < Number.

% missing-column: A table has every column that its metadata describes.
violation("missing-column", Table, (Column,)) :- checked(Table, "q:lacksColumn", Column).

% Rows. Only one that does not fit the header has a q:cellCount of its own.

cell_count(Row, Cells, Expected) :-
    checked(Table, "csvw:row", Row),
    checked(Table, "q:cellCount", Expected),
    checked(Row, "q:cellCount", Cells).

% long-row: A row has no values beyond the header.
violation("long-row", Row, (Cells, Expected)) :-
    cell_count(Row, Cells, Expected),
    @compare(Cells, Expected) > 0.

% short-row: A row should have as many cells as the header.
warning("short-row", Row, (Cells, Expected)) :-
    cell_count(Row, Cells, Expected),
    @compare(Cells, Expected) < 0.

% no-rows: A table has at least one row.
violation("no-rows", Table, ()) :- table(Table), not row(_).
