"""From the bytes of `_files` to records, which `_graph` joins. Each family of formats is a subpackage."""
