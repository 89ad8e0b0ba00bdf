""" "Your turn", where a student takes an algorithm's steps: one shared panel, and a board for each game."""
