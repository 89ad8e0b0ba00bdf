"""Multicommodity flow on HiGHS: by generating paths or, for split and assembly nodes, as one linear program."""
