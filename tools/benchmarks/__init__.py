"""The measurements behind docs/benchmark.md. Each module returns its part of that page."""
