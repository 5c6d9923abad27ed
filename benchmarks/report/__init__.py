"""Tables and plots, computed from a results file alone."""
