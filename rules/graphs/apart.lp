% Model and library stay apart. Data rules run on each with the library's axioms, and only the
% model is checked.

axioms_for(model, library).
axioms_for(library, library).
checked_graph(model).
