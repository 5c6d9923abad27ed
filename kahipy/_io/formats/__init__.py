"""One module per graph file format. Each has `read(source, findings) -> Graph`."""
