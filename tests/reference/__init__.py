"""Random small cases and a slow, obvious solver for them. Shares no logic with the product."""
