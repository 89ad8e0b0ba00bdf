"""The successive shortest path method for the minimum cost flow."""
