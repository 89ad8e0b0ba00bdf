"""Checking an answer, and saying what it means."""
