"""The compiled search: which legs each vessel sails, then in what order and how."""
