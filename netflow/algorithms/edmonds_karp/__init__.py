"""Edmonds and Karp's method for the maximum flow."""
