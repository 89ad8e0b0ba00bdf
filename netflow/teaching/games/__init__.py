"""Your turn: games in which a student makes an algorithm's choices. They know nothing of any page."""
