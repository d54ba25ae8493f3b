"""Ports, distances and the vessels table: what every kind of case shares."""
