"""The job that validates one input: read it, evaluate the rules, decode and judge."""
