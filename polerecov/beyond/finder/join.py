"""Stage 5: join the two routes. The better gives the digits, and disagreement widens the error."""

import numpy as np

from . import ensemble
from .ensemble import Ensemble
from .proposal import Proposal

# The ensemble's scatter is up to five times its true error, and a crowded fit's error is often
# half of its true one. So a crowded fit gives the digits only if its error is this much smaller.
FIT_ADVANTAGE = 10
# Within this many of the ensemble's errors, a disagreement may be the ensemble's alone.
AGREE_WITHIN = 2


def _widened(pole: Proposal, other: Proposal, crowded: bool) -> Proposal:
    """Add to the errors of the fit's pole its distance from the ensemble's `other`.

    A fit that is not crowded has sound errors. If they are much the smaller, and the ensemble's
    explain the distance, they stay as they are.
    """
    distance = abs(pole.location - other.location)
    sharper = FIT_ADVANTAGE * pole.errors[0] < other.errors[0]
    if sharper and not crowded and distance < AGREE_WITHIN * other.errors[0]:
        return pole
    factor = np.hypot(1, distance / pole.errors[0])
    return pole._replace(errors=pole.errors * factor, moment_error=pole.moment_error * factor)


def join(fitted: list[Proposal], group: Ensemble, crowded: bool) -> list[Proposal]:
    """Return one proposal for each pole that either route has."""
    stable, joined = ensemble.proposals(group), []
    if group.record.partial_waves:
        # The fit spends poles on their fast phase, and is sure of some of those.
        return stable or [pole._replace(disputed=True) for pole in fitted]
    for pole in sorted(fitted, key=lambda each: each.errors[0]):
        other = ensemble.opinion(group, pole.location, pole.order)
        pole = _widened(pole, other, crowded)
        apart = [each for each in stable if not ensemble.same(each, other)]
        sharper = pole.order > 1 or FIT_ADVANTAGE * pole.errors[0] < other.errors[0]
        if sharper or len(apart) == len(stable):
            joined.append(pole)
            stable = apart
    return joined + stable
