"""Stage 5: join the two routes. The better gives the digits, and disagreement widens the error."""

import numpy as np

from . import ensemble
from .decision import SIGNIFICANT
from .ensemble import Ensemble
from .proposal import Proposal

# The ensemble's scatter is up to five times its true error, and a crowded fit's error is often
# half of its true one. So a crowded fit gives the digits only if its error is this much smaller.
FIT_ADVANTAGE = 10
# Without tilts the members share their model error, which their scatter does not show. And the
# noise that they draw may have been measured on only three spare samples.
UNTILTED_CAUTION = 3


def _sharpened(pole: Proposal, group: Ensemble, crowded: bool) -> Proposal:
    """Average a pole with that of untilted interpolants, by the inverse squares of their errors.

    The fit's background must allow for any analytic function, which uses up most of a short
    record. Interpolants keep more digits if f is nearly rational, as it often is. If the fit is
    crowded, the error stays as it is.
    """
    if pole.order > 1 or group.record.partial_waves:
        return pole
    other = ensemble.in_family(group, ensemble.UNTILTED, pole.location, 1)
    change = other.values - pole.values
    agrees = np.all(abs(change) < SIGNIFICANT * pole.errors)
    # Both see the same noise, so interpolants that are the less exact have nothing to add.
    if not (agrees and other.errors[0] < pole.errors[0]):
        return pole
    weight = pole.errors**2 / (pole.errors**2 + other.errors**2)
    errors = pole.errors if crowded else np.minimum(pole.errors, UNTILTED_CAUTION * other.errors)
    return pole._replace(values=pole.values + weight * change, errors=errors)


def _merged(fitted: list[Proposal], group: Ensemble) -> list[Proposal]:
    """Return one proposal for each pole that either route has, when the fit is crowded."""
    stable, joined = ensemble.proposals(group), []
    if group.record.partial_waves:
        # The fit spends poles on their fast phase, and is sure of some of those.
        return stable or [pole._replace(disputed=True) for pole in fitted]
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


def join(fitted: list[Proposal], group: Ensemble, crowded: bool) -> list[Proposal]:
    """Return the fit's poles, with what the ensemble adds to them."""
    poles = _merged(fitted, group) if crowded else fitted
    return [_sharpened(pole, group, crowded) for pole in poles]
