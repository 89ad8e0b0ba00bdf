"""Exercises on paper and on their page."""
