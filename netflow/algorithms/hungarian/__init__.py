"""The Hungarian method for the assignment problem, on the matrix."""
