"""The parts of each page, in a module or package named after it. The script in pages/ puts them in order."""
