"""Linear and integer programs, and their decompositions."""
