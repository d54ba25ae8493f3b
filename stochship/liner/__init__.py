"""Liner fleet deployment: which vessel sails which voyage, when and how fast."""
