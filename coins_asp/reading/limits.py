"""Limits on input, set well above what real deliveries need. docs/limits.md lists them."""

MOST_ENTRIES = 500_000
MOST_RDF_BYTES = 2 * 1024**3
"""For one RDF file, unpacked."""
MOST_UNPACKED_BYTES = 64 * 1024**3
"""For a whole container."""
MOST_ENTITY_NESTING = 40
