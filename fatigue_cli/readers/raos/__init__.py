"""RAO files of each format, converted once to the project's convention."""
