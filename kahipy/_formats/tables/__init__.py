"""Edge lists, and how any table is split into rows and columns."""
