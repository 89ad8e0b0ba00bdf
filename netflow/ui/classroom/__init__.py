"""Your turn on a page: the panel that the games share, and a board for each."""
