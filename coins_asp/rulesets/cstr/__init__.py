"""`--constraints`, and the completeness of an input. Nothing here is imported without them."""
