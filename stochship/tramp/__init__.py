"""Tramp routing, bunkering and repositioning."""
