"""Klein's cycle-cancelling method for the minimum cost flow."""
