"""The rule language, its front ends and its passes. Pure functions; private to coins-asp."""
