"""RDF/XML. `grammar` reads all of it; `plain` finds the files that pyoxigraph reads as well."""
