"""Files with a value for each node: labels, weights, coordinates and orderings."""
