"""Limits on input, set well above what real deliveries need. docs/limits.md lists them."""

MOST_ENTRIES = 500_000
MOST_RDF_BYTES = 2 * 1024**3
"""For one RDF file, unpacked."""
MOST_COMPRESSION = 300
"""How many times its packed size an RDF file may be, once it is past `ANY_COMPRESSION_BYTES`."""
ANY_COMPRESSION_BYTES = 200 * 1024**2
MOST_UNPACKED_BYTES = 64 * 1024**3
"""For a whole container."""
MOST_ENTITY_NESTING = 100
MOST_COMPOUND_ENTITIES = 1_000
"""Those that refer to others. expat follows a chain of them on the C stack."""
MOST_ENTITY_BYTES = 100 * 1024**2
"""What long entities may add to a file."""
MOST_XML_NESTING = 10_000
MOST_JSON_NESTING = 1_000
MOST_QUOTED_NESTING = 1_000
