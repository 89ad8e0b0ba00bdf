"""The parts of the Plan page. They speak of sites, lanes and customers, and use no word of the solver's."""
