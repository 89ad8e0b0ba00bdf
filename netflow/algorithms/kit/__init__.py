"""What the algorithms share: the standard form, spanning trees, reachability and exact elimination."""
