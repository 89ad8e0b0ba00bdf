"""Goldberg and Tarjan's push-relabel method for the maximum flow."""
