"""The Import page: how each table and column was read, and the controls that change it."""
