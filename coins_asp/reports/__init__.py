"""The reports on a result, in a file or folder for each format, and their wording."""
