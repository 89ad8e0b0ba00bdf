"""The documented limits. Each is checked before the work that it guards."""

FILE_BYTES = 200 * 2**20
LINK_BYTES = 5 * 2**20
"""A link's network, unpacked. Gzip packs at most 1,032 bytes into one, so the longest link written holds less."""
TEXT = 4_000_000
"""Characters in one line of a table or of DIMACS, one JSON string or one XML tag."""
VALUES = 24_000_000
"""In a JSON document."""
ELEMENTS = 10_000_000
"""In a GraphML file."""
ARCS = 2_000_000
NODES = 4_000_000
EXPANDED_ARCS = 5_000_000
LABELS = 200
"""Label columns in the table of nodes, or of arcs."""
FORMULA_CHARACTERS = 1_000
FORMULA_PARTS = 100
"""Names, numbers and signs."""
DIGITS = 40
EXPONENT = 40
STEPPING_NODES = 300
STEPPING_ARCS = 1_000
STEPPING_CELLS = 400
STEPS = 20_000
DRAWING_ARCS = 2_000
PROGRAM_COLUMNS = 3_000_000
"""This and the next two count commodities times arcs."""
GUB_COLUMNS = 2_000_000
STEPPING_COLUMNS = 5_000
MATRIX_CELLS = 1_000_000
"""For the methods that work on every cell of a cost matrix, forbidden or not."""
