"""Choose among the counts and orders that Prony's curves offer, and judge the choice."""

from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .prony import Curves, from_node, readings, settled_curves
from .removal import Remainder, polish, remove

MOST_POLES = 4  # each further pole costs a digit or more of the samples
# A pole is resolved if it lies this many slacks from the other poles, from the imaginary axis,
# and from the sample points, where one bad sample would look like a pole.
APART = 5
TWINS = 0.1  # in steps; closer poles may be one multiple pole that noise has split
POLISH_STEPS = 2  # the curves' values are close; a third step only lets more cuts pass
# A few poles can mimic a cut, but they are not sharp. These limits on the slack, in steps, hold
# up to LOW_NOISE and then grow with the root of the noise. They were set on random cuts and poles.
SHARP, SHARP_IF_CROWDED = 1e-3, 6e-5
CROWDED = 1.2  # in steps; poles that mimic a cut are multiple, or closer together than this
LOW_NOISE = 1e-9
HEAVY_NOISE = 1e-7  # beyond this, ever more cuts pass
BLINDING_NOISE = 0.03  # beyond this, nearly anything would pass


class Choice(NamedTuple):
    """Poles on the paper's grid, how far each could move, and what remains without them."""

    poles: NDArray
    orders: NDArray
    slack: NDArray
    curves: Curves
    rest: Remainder


def gaps(poles: NDArray) -> NDArray:
    """Return each pole's distance from the nearest other pole, or from the imaginary axis."""
    distances = abs(poles[:, None] - poles)
    np.fill_diagonal(distances, poles.real)
    return distances.min(axis=1, initial=np.inf)


def _resolved(samples: NDArray, count: int) -> list[Choice]:
    """Return the resolved readings of `count` curves: the least merged first, but twins last."""
    curves = settled_curves(samples, count)
    if curves is None:
        return []
    choices = []
    for poles, orders in readings(curves.roots[:, curves.anchor]):
        for _ in range(POLISH_STEPS):
            poles, slack = polish(samples, poles, orders)
        if np.all(APART * slack < np.minimum(gaps(poles), from_node(poles))):
            choices.append(Choice(poles, orders, slack, curves, remove(samples, poles, orders)))
    return sorted(choices, key=lambda each: bool(np.any(gaps(each.poles) < TWINS)))


def choose(samples: NDArray, count: int | None) -> Choice | None:
    """Return the fullest reading that leaves a level sum, or else the one that comes nearest."""
    counts = range(MOST_POLES, -1, -1) if count is None else [count]
    failed = []
    for trial in counts:
        for choice in _resolved(samples, trial):
            if choice.rest.excess < 1:
                return choice
            failed.append(choice)
    return min(failed, key=lambda each: each.rest.excess, default=None)


def verdict(choice: Choice) -> tuple[bool, str]:
    """Say whether the choice passes the check, and why."""
    rest = choice.rest
    subject = "With these poles removed, the" if choice.poles.size else "The"
    if not rest.excess < 1:
        return False, (
            f"{subject} analyticity sum is not level: it rises sooner than noise explains. A cut, "
            "another pole, a bad sample or growth away from the real axis would do that."
        )
    if rest.noise > BLINDING_NOISE:
        return False, "The samples are too few, too noisy or too rough for the analyticity test."
    crowded = (gaps(choice.poles) < CROWDED) | (choice.orders > 1)
    limit = np.where(crowded, SHARP_IF_CROWDED, SHARP) * sqrt(max(rest.noise / LOW_NOISE, 1))
    if np.any(choice.slack > limit):
        return False, (
            f"{subject} analyticity sum is level, but the poles are not sharp. A cut or an "
            "essential singularity gives such poles, and the sums cannot tell which this is."
        )
    reason = f"{subject} analyticity sum is level until noise, or the end of the samples, ends it."
    if rest.noise > HEAVY_NOISE:
        return True, (
            f"{reason} That proves little here: the samples are so noisy or so few (as if noise "
            f"were {rest.noise:.0e} of each) that a cut, a further pole or a wrong order could "
            "pass too."
        )
    return True, (
        f"{reason} A very weak pole could still hide, as could one far from the real axis, in "
        "the first step or in the second half of the samples. A very short cut or a weak "
        "essential singularity could pass as one pole or two. Two very close poles could pass as "
        "one, and a weak double pole as a simple one."
    )
