"""Stage 4: join the two routes. The better gives the digits, and disagreement widens the error."""

import numpy as np

from . import ensemble
from .ensemble import Ensemble
from .proposal import Proposal

# The ensemble's scatter is up to five times its true error, and a crowded fit's error is often
# half of its true one. So a crowded fit gives the digits only if its error is this much smaller.
FIT_ADVANTAGE = 10
# Without tilts the members share their model error, which their scatter does not show.
UNTILTED_CAUTION = 1.3
AGREE = 3  # two estimates agree if they lie within this many of their errors


def sharpen(fitted: list[Proposal], group: Ensemble) -> list[Proposal]:
    """Average each pole of a sound fit with the ensemble's, by the inverse squares of their errors.

    The ensemble's weighs more when f is nearly rational, which the background cannot know.
    """
    result = []
    for pole in fitted:
        if pole.order == 1:
            other = ensemble.in_family(group, ensemble.UNTILTED, pole.location, 1)
            change, scatter = other.values - pole.values, other.errors
            if np.all(abs(change) < AGREE * pole.errors):
                weight = pole.errors**2 / (pole.errors**2 + scatter**2)
                errors = np.minimum(pole.errors, UNTILTED_CAUTION * scatter)
                pole = pole._replace(values=pole.values + weight * change, errors=errors)
        result.append(pole)
    return result


def join(fitted: list[Proposal], group: Ensemble) -> list[Proposal]:
    """Return one proposal for each pole that either route has, when the fit is crowded."""
    stable, joined = ensemble.proposals(group), []
    for pole in sorted(fitted, key=lambda each: each.errors[0]):
        other = ensemble.opinion(group, pole.location, pole.order)
        factor = np.hypot(1, abs(pole.location - other.location) / pole.errors[0])
        pole = pole._replace(errors=pole.errors * factor, moment_error=pole.moment_error * factor)
        apart = [each for each in stable if not ensemble.same(each, other)]
        sharper = pole.order > 1 or FIT_ADVANTAGE * pole.errors[0] < other.errors[0]
        if sharper or len(apart) == len(stable):
            joined.append(pole)
            stable = apart
    return joined + stable
