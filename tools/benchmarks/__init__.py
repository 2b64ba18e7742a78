"""The measurements behind docs/beyond/benchmark.md. Each module returns its part of that page."""
