"""`python -m coins_asp` is the `coins-asp` command."""

from .cli import main

main()
