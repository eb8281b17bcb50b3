"""Measurements that anyone can rerun; docs/benchmarks.md says how."""
