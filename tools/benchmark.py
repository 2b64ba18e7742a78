"""Measure find_poles beside AAA, and write docs/benchmark.md."""

import argparse
import os
import platform
from pathlib import Path

import numpy as np
import scipy
from benchmarks import functions, scans, stress, waves
from benchmarks.common import table

PARTS = {"waves": waves, "scans": scans, "functions": functions, "stress": stress}
REPORT_SEED = 2026  # develop on any other, so that the page is no measure of tuning


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=50)
    parser.add_argument("--seed", type=int, default=REPORT_SEED)
    parser.add_argument("--only", choices=PARTS, help="print one part, and write no page")
    parser.add_argument("--output", type=Path, default=Path("docs/benchmark.md"))
    arguments = parser.parse_args()
    chosen = [PARTS[arguments.only]] if arguments.only else PARTS.values()
    parts = [module.measure(arguments.draws, arguments.seed) for module in chosen]
    summary = table("what;target;measured", [row for part in parts for row in part.targets])
    sections = "\n".join(part.section for part in parts)
    text = f"""# Benchmark

`make benchmark` writes this page. The rival is AAA, SciPy's rational approximation. It returns many
poles and no errors, so it is credited with the one nearest the truth. "With candidates" means that
`find_poles` is credited likewise, confirmed or not. The random cases come from seed
{arguments.seed}, and development uses others.

Machine: {platform.machine()}, {os.cpu_count()} cores, one BLAS thread; Python
{platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}.

## Targets

{summary}
{sections}"""
    if not arguments.only:
        arguments.output.write_text(text, encoding="utf-8")
    print(sections if arguments.only else "", summary, sep="\n")


if __name__ == "__main__":
    main()
