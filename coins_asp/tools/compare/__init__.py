"""Where two profiles differ: on an input, or on the smallest graph that shows it."""
