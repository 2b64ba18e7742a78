"""Divide poles out of the samples, and test whether what remains is analytic."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import maximum_filter1d

from ..poles import blaschke, paired_with_conjugates
from .prony import NODES, WEIGHTS, sums

# Coefficients swing through zero, and so does noise. A size is thus the largest of a run of
# DEGREES that outlasts a swing. A term may exceed such a size by a margin that chance explains.
COEFFICIENT_RUN, COEFFICIENT_MARGIN = 10, 2
NOISE_RUN, NOISE_MARGIN = 26, 9
SHORT_RUN, SHORT_MARGIN = 7, 10  # few samples leave no long run; a short one needs a further margin
DIFFERENCES = 8  # with fewer, a smooth background hides broad poles
BUMP_RUN, BUMP_MARGIN = 16, 30  # noise stays within this margin of its largest size in any run
ROUNDING = 1e-15, 1e-6  # relative: from that of doubles to that of six printed digits


class Remainder(NamedTuple):
    """The samples with poles divided out, their sums, and how large those may be if analytic."""

    samples: NDArray
    terms: NDArray
    allowed: NDArray
    noise: float

    @property
    def excess(self) -> float:
        """Under 1, the analyticity sum is level until noise, or the last sample, ends it."""
        return float(np.max(abs(self.terms) / self.allowed))


def _ceiling(sizes: NDArray, run: int) -> NDArray:
    """Return a bound that never rises: the least, so far, of the largest size in a run."""
    runs = np.lib.stride_tricks.sliding_window_view(sizes, run)
    bound = np.minimum.accumulate(runs.max(axis=1))
    return np.pad(bound, (run - 1, 0), mode="edge")


def remove(samples: NDArray, poles: NDArray, orders: NDArray) -> Remainder:
    """Divide the poles out. As n grows, true coefficients never rise, and noise never fades."""
    rest = samples * blaschke(NODES[: samples.size], poles, orders)
    terms = sums(rest)
    coefficient = _ceiling(abs(terms), COEFFICIENT_RUN)
    # Relative noise of size 1 would give sums of this size. Missing samples count as noise.
    unit_noise = np.sqrt(WEIGHTS[:, : rest.size] ** 2 @ abs(rest) ** 2)
    backwards = np.flip(abs(terms) / unit_noise)  # noise is read from the largest n down
    long, short = _ceiling(backwards, NOISE_RUN), _ceiling(backwards, SHORT_RUN)
    noise = np.flip(np.minimum(long, SHORT_MARGIN * short))
    allowed = COEFFICIENT_MARGIN * coefficient + NOISE_MARGIN * noise * unit_noise
    return Remainder(rest, terms, allowed, float(noise[0]))


def polish(samples: NDArray, poles: NDArray, orders: NDArray) -> tuple[NDArray, NDArray]:
    """Move the poles, in one least-squares step, to where the remainder's terms are smallest.

    Also return each pole's slack: how far it could move before the terms would show it.
    """
    rest = remove(samples, poles, orders)
    slopes = sums(rest.samples[:, None] * orders / (NODES[: samples.size, None] - poles))
    slopes /= rest.allowed[:, None]
    if not np.isfinite(slopes).all():  # a pole has landed on a sample point
        return poles, np.full(poles.size, np.inf)
    lengths = np.linalg.norm(slopes, axis=0)  # these differ by many digits, so they are scaled out
    inverse = np.linalg.pinv(slopes / lengths) / lengths[:, None]
    poles = poles + inverse @ (rest.terms / rest.allowed)
    if np.isrealobj(samples) and poles.size:  # such poles are real, or come in conjugate pairs
        poles, _ = paired_with_conjugates(poles)
    return poles, np.linalg.norm(inverse, axis=1)


def bump(values: NDArray, cancelling: NDArray) -> int | None:
    """Return an index near which values times the `cancelling` factor are singular, if any.

    High differences of a function that is analytic on the right fade along the record, until
    only noise is left. Near a pole they rise again, if their lag is not far below its height.
    """
    # Rounding, unlike noise, can vanish over a run. Its usual size is therefore always counted.
    steps, rest = abs(np.diff(values)), values * cancelling
    last_digit = 0 if steps.all() else np.unique(steps)[:2].sum()  # equal neighbours betray it
    usual = np.nanmedian(abs(np.diff(values, DIFFERENCES) / values[DIFFERENCES:])) / 2**DIFFERENCES
    for lag in 2 ** np.arange(int(np.log2(values.size / DIFFERENCES))):
        change, units = rest, abs(np.array([rest, cancelling]))  # for relative and additive noise
        for _ in range(DIFFERENCES):
            change, units = change[lag:] - change[:-lag], units[:, lag:] + units[:, :-lag]
        rounding = np.clip(usual, *ROUNDING) * units[0] + last_digit / 10 * units[1]
        sizes = (abs(change) + rounding) / units
        least = np.minimum.accumulate(maximum_filter1d(sizes, max(BUMP_RUN, 2 * lag)), axis=1)
        if (risen := np.all(sizes > BUMP_MARGIN * least, axis=0)).any():
            return int(np.argmax(risen * sizes[1]) + lag * DIFFERENCES // 2)
    return None
