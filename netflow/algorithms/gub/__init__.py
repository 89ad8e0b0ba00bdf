"""Multicommodity flow by generalised upper bounding.

J. K. Hartman and L. S. Lasdon, "A generalized upper bounding algorithm for multicommodity network flow problems", 1970.
"""
