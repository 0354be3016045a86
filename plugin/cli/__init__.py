"""The command line: a thin skin over `Repository` and `WorkingCopy`."""
