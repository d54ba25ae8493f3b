"""The route engine: bounds on cargo orders, and exact values of routes."""
