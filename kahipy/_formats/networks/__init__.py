"""The graph files of network tools, and those of DIMACS and Scotch."""
