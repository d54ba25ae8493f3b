"""The search: routes priced on a time grid, a tree over them, and exact timing."""
