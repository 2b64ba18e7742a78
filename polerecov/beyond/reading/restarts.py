"""Tell from the numbers alone where one table ends and the next of the same shape begins."""

import numpy as np
from numpy.typing import NDArray

from ..._checks import FEWEST_SAMPLES
from .grid import is_even

# A new sweep of x goes back to the first quarter of the last. Denser points that were added
# around a resonance go back less far.
BACK_TO = 1 / 4
MOST_TABLES = 5_000  # more take too long to find, and nobody could pick from their list
STEP_WITHIN = 3  # x goes on across a line of text if its step changes by less than this factor


def _steady(column: NDArray) -> bool:
    steps = np.diff(column)
    return bool(np.all(steps > 0) or np.all(steps < 0))


def continues(values: NDArray, at: int) -> bool:
    """Say whether some column of values[row, column] runs on steadily across row `at`."""
    near = values[max(0, at - FEWEST_SAMPLES) : at + FEWEST_SAMPLES]
    steps, across = abs(np.diff(near, axis=0)), abs(values[at] - values[at - 1])
    even = across < STEP_WITHIN * np.sort(steps, axis=0)[-2]  # the largest but for this one
    return values.shape[1] > 1 and any(map(_steady, near.T[even]))


def _starts_over(values: NDArray, column: int, start: int, end: int) -> bool:
    """Say whether a column that ran one way from `start` goes back to its beginning at `end`."""
    x = values[:, column]
    early = x[start : start + 1 + int(BACK_TO * (end - start))]
    way = np.sign(x[end - 1] - x[start])
    if not way * x[end] <= way * early[-1] < way * x[end - 1]:
        return False
    if (same := np.flatnonzero(early == x[end])).size:
        # Rows that only repeat earlier ones are merged with them.
        first = start + same[0]
        count = min(end - first, x.size - end)
        return not np.array_equal(values[first:][:count], values[end:][:count], equal_nan=True)
    sweeps = _steady(x[start:end]) and _steady(x[end : end + FEWEST_SAMPLES])
    return sweeps and not is_even(np.unique(x))  # two sweeps may fill one grid between them


def restarts(values: NDArray) -> list[int]:
    """Return the rows at which a column such as x starts over, while none runs steadily on."""
    count, columns = values.shape
    if columns == 1 or count < 2 * FEWEST_SAMPLES:
        return []
    steps = np.diff(values.T)
    steps[np.isnan(steps).mean(axis=1) > 1 / 2] = 0  # a bad cell ends no run, but many make none
    loose, strict = (steps < 0, steps > 0), (steps <= 0, steps >= 0)

    def run_end(breaks: tuple[NDArray, NDArray], column: int, start: int) -> int:
        """Return where a column stops rising or falling. `breaks` marks the steps that end each."""
        ends = []
        for way in breaks:
            at = start + int(way[column, start:].argmax())
            ends.append(at + 1 if way[column, at] else count)
        return max(ends)

    found = [0]
    while len(found) <= MOST_TABLES:
        start = found[-1]
        least = max(start + FEWEST_SAMPLES, *(run_end(strict, c, start) for c in range(columns)))
        ends = sorted((run_end(loose, c, start), c) for c in range(columns))
        fitting = (
            end
            for end, column in ends
            if least <= end <= count - FEWEST_SAMPLES and _starts_over(values, column, start, end)
        )
        if (end := next(fitting, None)) is None:
            break
        found.append(end)
    return found[1:]
