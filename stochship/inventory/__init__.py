"""Maritime inventory routing: keep every port's tank within its limits, at the least cost."""
