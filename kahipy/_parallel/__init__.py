"""The one place that starts threads."""
