"""Input decks of structural solvers: cards or keywords, among which are nodes and elements."""
