"""Other libraries' objects as graphs."""
