"""Tables as people write them: from cells of text to a network. Importing these modules loads PyArrow."""
