"""The island model: populations that evolve apart and trade their best separators."""
