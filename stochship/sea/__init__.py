"""Ports, distances, fuel curves and emissions."""
