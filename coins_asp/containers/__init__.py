"""From containers and RDF files to a dataset. `formats` lists the kinds of input."""
