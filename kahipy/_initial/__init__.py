"""First separators, and the edge partitioner behind them."""
