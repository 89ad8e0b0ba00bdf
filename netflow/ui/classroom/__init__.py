"""Your turn on a page: the desk that the games share, and a board for each."""
