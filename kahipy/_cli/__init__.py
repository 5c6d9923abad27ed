"""The programs: one module each, with a click command named `main`, and the parts that they share."""
