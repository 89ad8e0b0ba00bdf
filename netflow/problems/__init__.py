"""One module for each family of problems: it poses the task, runs a method and has the answer checked."""
