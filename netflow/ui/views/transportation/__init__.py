"""The Transportation page: a cost matrix to edit, and its plan."""
