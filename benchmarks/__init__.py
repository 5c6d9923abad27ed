"""kahipy's benchmarks; docs/benchmarks.md describes them."""
