"""Tlas's bit-capacity scaling method for the minimum cost flow."""
