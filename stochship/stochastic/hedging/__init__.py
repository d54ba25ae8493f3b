"""Progressive hedging by mpi-sppy, on bundles of scenarios spread over the ranks."""
