"""Adapters for LEMON and HiGHS, which solve the large networks, and an exact simplex for when floats fail."""
