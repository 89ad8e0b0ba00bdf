"""Getting a network in: the editor, the import preview, and the copy that the browser keeps."""
