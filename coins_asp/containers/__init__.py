"""From containers and RDF files to a dataset, with the checks on the container itself."""
