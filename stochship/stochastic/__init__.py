"""Two-stage stochastic programs. Knows nothing about ships."""
