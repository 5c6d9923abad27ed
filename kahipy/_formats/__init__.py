"""One module per file format. Each graph format has `read(source, findings) -> Graph`."""
