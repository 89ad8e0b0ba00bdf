"""Dinic's method for the maximum flow."""
