"""Getting a network in and out: the editor, the import preview and the Save button."""
