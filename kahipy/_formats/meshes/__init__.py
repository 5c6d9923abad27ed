"""Element meshes."""
