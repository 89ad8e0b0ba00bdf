"""The documented limits. Each is checked before the work that it guards."""

FILE_BYTES = 200 * 2**20
ARCS = 2_000_000
NODES = 4_000_000
EXPANDED_ARCS = 5_000_000
DIGITS = 40
EXPONENT = 40
STEPPING_NODES = 300
STEPPING_ARCS = 1_000
STEPS = 20_000
DRAWING_ARCS = 2_000
