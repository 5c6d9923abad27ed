"""The public calls: they check their arguments, run a search and verify what it found."""
