"""Measure the package's methods beside their rivals, and write docs/beyond/benchmark.md."""

import argparse
import os
import platform
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from benchmarks.common import Part, table

PARTS = "waves", "scans", "misleading", "functions", "stress", "several", "reading"
REPORT_SEED = 2026  # develop on any other, so that the page is no measure of tuning


def measure(name: str, draws: int, seed: int) -> Part:
    """Run one part."""
    return import_module(f"benchmarks.{name}").measure(draws, seed)


def page(parts: list[Part], seed: int) -> str:
    """Return the whole page."""
    headline = table(
        "cases;true poles confirmed;our error / the rival's;strongest rival;within 2 errors",
        [row for part in parts for row in part.headline],
    )
    summary = "\n".join(
        f"**{part.title}**\n\n{table('what;target;measured', part.targets)}" for part in parts
    )
    sections = "\n".join(part.section for part in parts)
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "scikit-rf"))
    return f"""# Benchmark

This table sets `find_poles` beside the strongest rival that we found for each kind of samples. A
ratio below 1 means that we are more accurate. **From about 0.8 to 1.25, it is a tie.** There, what
`find_poles` adds is a verdict and an error bar, which no rival gives. The last column says how
often the truth lies within two of those errors.

{headline}
For partial waves, the share confirmed is of the poles that AAA places within 0.01. A scatterer has
further poles, and we mostly miss those too.

## How it is measured

A rival returns many poles, and cannot say which are genuine. We credit it with the one nearest the
truth. "With candidates" means that `find_poles` is credited likewise, confirmed or not. A confirmed
pole is *false* if no true pole lies within five of its errors. A *step* is the distance between
two samples. *eps* bounds the paper's relative noise, which changes a sample's modulus only.

| rival | what it is |
|---|---|
| AAA | SciPy's rational approximation. It stops when its relative misfit is below `rtol`. |
| AAA + least squares | AAA stopped at the noise or at a number of poles, then least squares |
| vector fitting | scikit-rf's fit of a given number of poles |
| tilted AAA | for partial waves: AAA on S exp(−il/2), which has the same poles as S |
| the told fit | no rival, but the limit on average: least squares that knows the formula |

`make benchmark` writes this page. The random cases come from seed {seed}, and development uses
others. Times are of the processor, with one BLAS thread. The machine is {platform.machine()} with
{os.cpu_count()} cores, Python {platform.python_version()}, {libraries}.

## Targets

Each group is explained in the section of the same name below.

{summary}
{sections}"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=50)
    parser.add_argument("--seed", type=int, default=REPORT_SEED)
    parser.add_argument("--only", choices=PARTS, help="print one part, and write no page")
    parser.add_argument("--output", type=Path, default=Path("docs/beyond/benchmark.md"))
    arguments = parser.parse_args()
    draws, seed = arguments.draws, arguments.seed
    if arguments.only:
        print(page([measure(arguments.only, draws, seed)], seed))
        return
    with ProcessPoolExecutor(2) as pool:
        jobs = [pool.submit(measure, name, draws, seed) for name in PARTS]
        parts = [job.result() for job in jobs]
    arguments.output.write_text(page(parts, seed), encoding="utf-8")
    print(table("what;target;measured", [row for part in parts for row in part.targets]))


if __name__ == "__main__":
    main()
