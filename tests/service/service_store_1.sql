-- A store in format 1. Every release must open it, so never edit this: add a file beside it.
PRAGMA application_id = 1129269582;
PRAGMA user_version = 1;

CREATE TABLE profiles (
    name TEXT PRIMARY KEY,
    file TEXT NOT NULL,
    base TEXT,
    title TEXT NOT NULL,
    version TEXT NOT NULL,
    content BLOB NOT NULL
);
CREATE TABLE libraries (
    name TEXT PRIMARY KEY,
    file TEXT NOT NULL,
    ontologies TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    content BLOB NOT NULL
);
CREATE TABLE jobs (
    id TEXT PRIMARY KEY,
    request TEXT NOT NULL,
    state TEXT NOT NULL,
    attempts INTEGER NOT NULL DEFAULT 0,
    submitted REAL NOT NULL,
    finished REAL,
    conforms INTEGER,
    violations INTEGER,
    warnings INTEGER,
    error TEXT,
    fault TEXT
);
CREATE TABLE reports (
    job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
    format TEXT NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (job, format)
);

INSERT INTO profiles VALUES ('spans', 'spans.lp', 'strict', 'Spans', '', CAST(
'% no-length: A span has a length.
violation("no-length", Span, ()) :-
    has_type(Span, "<http://example.org/Span>"),
    not checked(Span, "<http://example.org/length>", _).
' AS BLOB));

INSERT INTO libraries VALUES ('arches', 'arches.ttl', '["http://example.org/library"]',
'edfe1b3c1d81eb74833241f2d17593309933ee4dcf1018f436849e3b114d01a8', CAST(
'<http://example.org/library> a <http://www.w3.org/2002/07/owl#Ontology> .
<http://example.org/Arch> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <http://example.org/Span> .
' AS BLOB));

INSERT INTO jobs VALUES ('aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa',
'{"profile": "lite", "base": null, "language": "en", "formats": ["text"], "uploads": [{"role": "file", "name": "bridge.ccr", "file": "_0.ccr"}], "is_awaited": false}',
'done', 1, 1790000000.5, 1790000002.5, 1, 0, 2, NULL, NULL);
INSERT INTO reports VALUES ('aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa', 'text',
X'1f8b08000000000002034b2aca4c494fd54b4e2eb25248cecf4bcb2fca2d0600f9d35cd714000000');

INSERT INTO jobs VALUES ('bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb',
'{"profile": "lite", "base": null, "language": "en", "formats": ["text"], "uploads": [{"role": "file", "name": "bridge.ccr", "file": "_0.ccr"}], "is_awaited": false}',
'failed', 1, 1790000003, 1790000004, NULL, NULL, NULL, 'bridge.ccr: this is not a zip file.', 'input');

-- The test writes the files of this one to uploads/cccccccccccccccccccccccccccccccc/.
INSERT INTO jobs VALUES ('cccccccccccccccccccccccccccccccc',
'{"profile": "spans", "base": "strict", "language": "en", "formats": ["json"], "uploads": [{"role": "profile", "name": "spans.lp", "file": "spans.lp"}, {"role": "file", "name": "arch.ttl", "file": "_0.ttl"}], "is_awaited": false}',
'running', 1, 1790000005, NULL, NULL, NULL, NULL, NULL, NULL);
