"""Element meshes. Each reader takes only the nodes and what joins them, and hands both to an `Assembly`."""
