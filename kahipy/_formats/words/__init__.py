"""Lines, words and numbers of a text: what the readers of all families share."""
