"""The network simplex method of Parpalea's section 2.3."""
