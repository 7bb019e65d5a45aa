"""The version of coins-asp. Asking the installation for it would slow down every run."""

VERSION = "0.1.0"
