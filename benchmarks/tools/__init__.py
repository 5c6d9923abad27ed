"""One adapter per tool: how to start it, and how to read its answer."""
