"""SHACL shapes, from their files to their results in words and in proofs."""
