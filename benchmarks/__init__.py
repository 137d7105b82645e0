"""Measurements against targets. Each module runs as `python -m benchmarks.<name>`."""
