"""How often a random file is read rightly, and what large files cost."""

import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from .common import Part, table, target
from .layouts import outcome, random_layout

LAYOUTS_PER_DRAW = 100
OUTCOMES = ("right", "asks", "names the other reading", "refused", "misread")
MOST_SECONDS, MOST_MEGABYTES = 15, 1000
MOST_GROWTH, MOST_FOR_A_SWEEP = 25, 500  # from 5,000 samples to 100,000: in time, and in MB
# Each file is read in a process of its own, whose memory is capped at 2 GB.
CHILD = """
import json, pathlib, re, resource, sys, time
import polerecov
resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
start = time.process_time()
try:
    result = f"{polerecov.read_samples(sys.argv[1], **json.loads(sys.argv[2])).x.size:,} samples"
except ValueError:
    result = "refused, with the cause"
peak = re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1]
print(json.dumps([result, time.process_time() - start, int(peak) / 1000]))
"""


def _costs(folder: Path, rng: np.random.Generator) -> dict[str, list]:
    """Return the result, the seconds of CPU and the megabytes for each large file."""
    path, costs = folder / "large.csv", {}

    def read(name: str, lines: list[str], **options: object) -> None:
        path.write_text("\n".join(lines))
        command = [sys.executable, "-c", CHILD, str(path), json.dumps(options)]
        costs[name] = json.loads(subprocess.check_output(command))

    for count in (5_000, 100_000):
        values = rng.random((count, 2)).round(8).tolist()
        read(f"{count:,} rows", [f"{n},{re},{im}" for n, (re, im) in enumerate(values)])
    tails = [f"{re:.2f},{im:.1f}" for re, im in rng.random((1000, 2))]
    long = [f"{n},{tails[n % 1000]}" for n in range(2_900_000)]
    read("2.9 million rows, with `--range`", long, x_range=[1000, 3000])
    tails = [",".join(map(str, row)) for row in rng.integers(1, 10, (1000, 479))]
    wide = [f"{n},{tails[n % 1000]}" for n in range(50_000)]
    read("50,000 rows of 480 columns", wide, columns="x,re,im" + ",skip" * 477)
    return costs


def measure(draws: int, seed: int) -> Part:
    rng, count = np.random.default_rng(seed), draws * LAYOUTS_PER_DRAW
    counts: Counter = Counter()
    clear = unread = 0
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(count):
            layout = random_layout(rng)
            counts[layout.kind, result := outcome(layout, Path(folder))] += 1
            clear += layout.clear
            unread += layout.clear and result in ("asks", "refused")
        costs = _costs(Path(folder), rng) if sys.platform == "linux" else {}
    kinds = sorted({kind for kind, _ in counts})
    rows = [[kind, *(str(counts[kind, each]) for each in OUTCOMES)] for kind in kinds]
    misread = sum(counts[kind, "misread"] for kind in kinds)
    hinted = sum(counts[kind, "names the other reading"] for kind in kinds)
    wrong = f"{misread} of {count:,}; {hinted} more with no header, and a hint at the right option"
    targets = [
        target("random files that are misread", "none", wrong, not misread),
        target("clear files that are not read", "none", f"{unread} of {clear:,}", not unread),
    ]
    if costs:
        seconds, megabytes = (max(cost[at] for cost in costs.values()) for at in (1, 2))
        growth, sweep = costs["100,000 rows"][1] / costs["5,000 rows"][1], costs["100,000 rows"][2]
        targets += [
            target(
                "reading 100,000 samples",
                f"{MOST_GROWTH} times the time of 5,000, and {MOST_FOR_A_SWEEP} MB",
                f"{growth:.0f} times, {sweep:.0f} MB",
                growth <= MOST_GROWTH and sweep < MOST_FOR_A_SWEEP,
            ),
            target(
                "reading a file of nearly 50 MB",
                f"{MOST_SECONDS} s and {MOST_MEGABYTES} MB",
                f"{seconds:.1f} s, {megabytes:.0f} MB",
                seconds < MOST_SECONDS and megabytes < MOST_MEGABYTES,
            ),
        ]
    sizes = [[name, result, f"{s:.2f}", f"{mb:.0f}"] for name, (result, s, mb) in costs.items()]
    section = f"""## Reading files

Each of {count:,} random files holds a known function. A file is *clear* if its header or its
standard says what the columns are; some kinds come both with a header and without.
It is read *right* if x and the values come back as written.
The reader *asks* if it stops and names an option, and has *refused* a file if it names none.

A modulus and a phase with no header can look like a real and an imaginary part. Such a file gives
the wrong samples. If the output then names the right option, the file is counted in its own column,
and not as misread. The files use names that the reader knows. These counts say nothing of others.

{table("kind of file;" + ";".join(OUTCOMES), rows)}
These files were read under a cap of 2 GB on memory, which is measured only on Linux.

{table("file;result;seconds of CPU;MB", sizes)}"""
    misreadings = targets[0]
    return Part(targets, section, (misreadings,))
