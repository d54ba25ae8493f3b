"""Studies: many solves that answer one question."""
