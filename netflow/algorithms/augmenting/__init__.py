"""Maximum flow with split and assembly nodes, by the augmenting subgraphs of Wang and Lin."""
