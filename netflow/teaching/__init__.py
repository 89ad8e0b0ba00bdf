"""Practice for students: games in which they make the moves, seeded exercises, and methods side by side."""
