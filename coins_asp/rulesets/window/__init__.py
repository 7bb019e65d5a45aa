"""The Window of Authorization: a small program of its own, run beside the profile."""
