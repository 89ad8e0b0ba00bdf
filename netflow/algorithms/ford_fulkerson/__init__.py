"""Ford and Fulkerson's method for the maximum flow, with depth-first search."""
