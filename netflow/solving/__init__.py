"""From a network to a checked result: pose the instance, lower it, run a method or an engine, check, explain."""
