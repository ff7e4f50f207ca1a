"""Benchmarks of libdc beside other solvers. Run one with `scripts/bench NAME`."""
