"""Speed and memory, each beside a peer from the same run. ``python -m benchmarks`` runs them all."""
