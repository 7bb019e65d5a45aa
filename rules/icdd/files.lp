% The checks that hold the index of an ICDD container against its files.
%
% The graph files describes each file and folder, under its path:
%   file:is            file:index, file:linkset for what was read as one, or file:folder
%   file:in            file:documents or file:triples: the payload folder that it lies in
%   file:hasName       a file or folder name in the index that is its own
%   file:nearlyHasName one that differs in its slashes, its start, its escapes or its letter case
%   file:isBelow       the name in the index of a folder that it lies in
%   owl:imports        what it imports
%   file:declares      the IRIs under which the index can be imported

prefix("ct", "https://standards.iso.org/iso/21597/-1/ed-1/en/Container#").
prefix("ls", "https://standards.iso.org/iso/21597/-1/ed-1/en/Linkset#").
prefix("file", "urn:coins-asp:file:").
prefix("part1", "https://standards.iso.org/iso/21597/-1/ed-1/en/").
prefix("part2", "https://standards.iso.org/iso/21597/-2/ed-1/en/").

is_file(Path, Place) :-
    stated(files, Path, "file:in", Place),
    not stated(files, Path, "file:is", "file:folder").

answers_to(Path, Name) :- stated(files, Path, ("file:hasName"; "file:nearlyHasName"), Name).

% What the index lists, with the name and the place that it must have.
listed_file(Document, Name, "file:documents") :-
    is_a(Document, "ct:InternalDocument"),
    not is_a(Document, "ct:FolderDocument"),
    has_property(Document, "ct:filename", Name).
listed_file(Linkset, Name, "file:triples") :-
    is_a(Linkset, "ct:Linkset"),
    has_property(Linkset, "ct:filename", Name).
listed_folder(Folder, Name) :-
    is_a(Folder, "ct:FolderDocument"),
    has_property(Folder, "ct:foldername", Name).

listed_name(Node, Name) :- listed_file(Node, Name, _).
listed_name(Node, Name) :- listed_folder(Node, Name).

found_at(Node, Name, Path) :-
    listed_file(Node, Name, Place),
    answers_to(Path, Name),
    is_file(Path, Place).
found_at(Node, Name, Path) :-
    listed_folder(Node, Name),
    answers_to(Path, Name),
    stated(files, Path, "file:is", "file:folder"),
    stated(files, Path, "file:in", "file:documents").

% "True" is ill-formed, which has a check of its own, but its meaning is plain.
affirms(("'true'^^xsd:boolean"; "'1'^^xsd:boolean"; "'True'^^xsd:boolean")).

% A document that is only asked for, and a linkset that has a later version, need not be there.
may_be_absent(Document) :-
    has_property(Document, "ct:requested", Answer),
    affirms(Answer).
may_be_absent(Linkset) :- is_a(Linkset, "ct:Linkset"), has_property(Linkset, "ct:nextVersion", _).

% ICDD-missing-file: Each internal document, folder and linkset of the index is in the container.
violation("ICDD-missing-file", Node, (Name,)) :-
    in_container,
    listed_name(Node, Name),
    not found_at(Node, Name, _),
    not may_be_absent(Node).

% ICDD-file-name: The index gives a name as it is below the payload folder, with forward slashes.
violation("ICDD-file-name", Node, (Name, Path)) :-
    found_at(Node, Name, Path),
    stated(files, Path, "file:nearlyHasName", Name).

is_named(Path) :- found_at(_, _, Path).

is_unlisted(Path, Place) :- is_file(Path, Place), not is_named(Path).

lies_in(Path, Folder) :- stated(files, Path, "file:isBelow", Name), listed_folder(Folder, Name).

% ICDD-unlisted-document: Each file in Payload documents is listed, or lies in a listed folder.
violation("ICDD-unlisted-document", Path, ()) :-
    is_unlisted(Path, "file:documents"),
    not lies_in(Path, _).

% ICDD-in-folder: The files in a folder document may have to be listed themselves too.
warning("ICDD-in-folder", Folder, (Count,)) :-
    listed_folder(Folder, _),
    Count = #count { Path : lies_in(Path, Folder), is_unlisted(Path, "file:documents") },
    Count > 0.

% ICDD-unlisted-linkset: Each file in Payload triples is a linkset that the index lists.
violation("ICDD-unlisted-linkset", Path, ()) :- is_unlisted(Path, "file:triples").

% Imports

must_import("file:index", "part1:Container").
must_import("file:linkset", "part1:Linkset").

% An ontology can be imported by its IRI or by the address of its file. Part 2 imports Part 1.
stands_for(("part1:Container"; "part1:Container.rdf"), "part1:Container").
stands_for(("part1:Linkset"; "part1:Linkset.rdf"), "part1:Linkset").
stands_for(("part2:ExtendedLinkset"; "part2:ExtendedLinkset.rdf"), "part1:Linkset").

imports(Path, Ontology) :- stated(files, Path, "owl:imports", Iri), stands_for(Iri, Ontology).

% ICDD-import: The index imports the Container ontology, and a linkset the Linkset ontology.
violation("ICDD-import", Path, (Ontology,)) :-
    stated(files, Path, "file:is", Role),
    must_import(Role, Ontology),
    not imports(Path, Ontology).

imports_index(Path) :-
    stated(files, Path, "owl:imports", Iri),
    stated(files, _, "file:declares", Iri).

% ICDD-index-import: A linkset should import the index.
warning("ICDD-index-import", Path, ()) :-
    stated(files, Path, "file:is", "file:linkset"),
    not imports_index(Path).
