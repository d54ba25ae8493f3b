"""Plan a fleet under uncertainty."""
