"""Multicommodity flow on HiGHS by generating paths, which needs no column for each commodity on each arc."""
