"""The benchmark's two texts: a page with one table, and a report with all of them."""

import os
import platform
from importlib.metadata import version

from .common import Part, Target, table

HEADER = "what;target;measured"


def _cells(row: Target) -> list[str]:
    return [row.what, row.goal, row.measured if row.met else f"**{row.measured}: missed**"]


def _conditions(draws: int, seed: int) -> str:
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "scikit-rf"))
    return f"""These figures are from `make benchmark DRAWS={draws}`. The random cases come from
seed {seed}, and development uses others. Times are of the processor, with one BLAS thread. The
machine is {platform.machine()} with {os.cpu_count()} cores, Python {platform.python_version()},
{libraries}."""


def summary(parts: list[Part]) -> str:
    """Return one table with each part's main figures, and every target that it misses."""
    rows = []
    for part in parts:
        met = [row.met for row in part.targets if row.goal]
        rows.append([f"**{part.title}**", "", f"{sum(met)} of {len(met)} targets met"])
        missed = [row for row in part.targets if not row.met and row not in part.headline]
        rows += [_cells(row) for row in [*part.headline, *missed]]
    return table(HEADER, rows)


def section(part: Part) -> str:
    """Return a part's text and tables, followed by all of its targets."""
    return f"{part.section}\n{table(HEADER, [_cells(row) for row in part.targets])}"


def page(parts: list[Part], draws: int, seed: int, report_name: str) -> str:
    """Return the page of the manual."""
    return f"""# Benchmark

The table has the main figures, and every target that is missed. The [full report]({report_name})
has the other targets, the cases and the rivals.

Unless a row names another method, it sets `find_poles` beside the strongest rival that we found.
An error below 1 times the rival's means that we are more accurate. **From about 0.8 to 1.25, it
is a tie.** There, what `find_poles` adds is a verdict and an error bar, which no rival gives. So
each row also says how many of the true poles are confirmed, and how often the truth lies within
two stated errors. *eps* bounds the relative noise.

{summary(parts)}
For partial waves, the share confirmed is of the poles that the rival AAA places within 0.01. A
scatterer has further poles, and we mostly miss those too. Of a weak Yukawa potential's poles, few
are confirmed.

{_conditions(draws, seed)}
"""


def report(parts: list[Part], draws: int, seed: int, page_name: str) -> str:
    """Return the report, with a section for each part."""
    sections = "\n".join(section(part) for part in parts)
    return f"""# Benchmark report

These are the measurements behind the [benchmark]({page_name}). Each section ends with its targets.

{_conditions(draws, seed)}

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

{sections}"""
