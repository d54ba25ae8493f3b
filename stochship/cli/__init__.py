"""The command line: arguments in, the public API called, results printed."""
