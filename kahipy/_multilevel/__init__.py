"""The multilevel cycle and recursive bisection."""
