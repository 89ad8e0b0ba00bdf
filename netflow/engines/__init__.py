"""Adapters for LEMON and HiGHS, which solve the large networks."""
