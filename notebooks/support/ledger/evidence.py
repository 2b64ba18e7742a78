"""The numbers by which `claims` judges what the paper says in words, named for each notebook."""

import numpy as np
from numpy.typing import NDArray

import polerecov as pr

from ..figures import steps
from ..figures.steps import Estimate, Failure, Plateau
from .bookkeeping import Numbers


def _end(flat: Plateau) -> int:
    return flat.last if flat else 0


def fig3(
    within: dict, ends: dict, ends_by_digits: list, power: float, by_power: dict, band: float
) -> Numbers:
    numbers = {f"delta within the plateau, {name}": pair for name, pair in within.items()}
    return numbers | {
        "N0 scanned": list(ends),
        "end by N0": list(ends.values()),
        "end by digits": ends_by_digits,
        "power of the squared terms": power,
        "q scanned": list(by_power),
        "end by q": [_end(steps.plateau(curve, band)) for curve in by_power.values()],
    }


def fig4(
    f: pr.KnownFunction,
    curve: NDArray,
    regression: complex,
    before: list[NDArray],
    rough: NDArray | Failure,
    tested: dict[str, Plateau],
    band: float,
) -> Numbers:
    numbers = {f"end, {name}": _end(flat) for name, flat in tested.items()}
    numbers["end, pole left in"] = [_end(steps.plateau(each, band)) for each in before]
    numbers["end, stated band"] = _end(steps.plateau(rough, band))
    if f.poles.size:
        numbers["error of the regression"] = abs(regression - f.poles[0])
        numbers["error at the last n"] = abs(curve[-1] - f.poles[0])
    return numbers


def fig5(f: pr.KnownFunction, by_N0: dict[int, Estimate], misses: list, deltas: dict) -> Numbers:
    numbers = {f"{name}: delta by miss": values for name, values in deltas.items()}
    numbers["misses tried"] = misses
    for N0, estimate in by_N0.items():
        if estimate and f.poles.size:
            numbers[f"N0 = {N0}: error"] = steps.miss(f, estimate)
    return numbers


def table1(contest: list[list[float]]) -> Numbers:
    ours, pade, false = np.transpose(contest)
    return {
        "Pade: cases": len(contest),
        "Pade: nearer": np.sum(pade < ours),
        "Pade: false poles": [false.min(), false.max()],
    }


def fig8(stays: dict, level_until: dict, by_kind: dict, ends_by_digits: list) -> Numbers:
    numbers = {
        "levels": list(stays),
        "arrival by level": [first for first, _ in stays.values()],
        "departure by level": [last for _, last in stays.values()],
        "level until, by level": list(level_until.values()),
        "end by digits": ends_by_digits,
    }
    for kind, misses in by_kind.items():
        numbers[f"{kind} noise: draws, and failures"] = [len(misses), np.isinf(misses).sum()]
    return numbers
