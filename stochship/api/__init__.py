"""What stands behind the names that `stochship` exports."""
