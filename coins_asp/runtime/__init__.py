"""Child processes, their limits, the clock and the cache. Nothing here knows RDF or rules."""
