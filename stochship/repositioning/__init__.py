"""The second stage: sending vessels in ballast to the regions that want them."""
