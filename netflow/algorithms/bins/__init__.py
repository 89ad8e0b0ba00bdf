"""BiNS, the bi-criteria network simplex of Parpalea's section 3.2."""
