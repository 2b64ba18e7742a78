"""The five stages of `find_poles`, in the order of the method page."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import decision, ensemble, envelope, join, noise, posterior, search
from .proposal import Proposal
from .record import Record


class Findings(NamedTuple):
    """Each pole with its doubt, any objection to "analytic", and the fit behind them."""

    poles: list[tuple[Proposal, str]]
    objection: str
    fitted: NDArray
    noise: noise.Noise


def run(record: Record) -> Findings:
    """Return what the samples show in Re z > 0."""
    # 1. Take out what is smooth. The phase can be measured at once; the size is fitted with
    #    the poles, whose peaks distort it.
    turn = envelope.phase_turn(record)

    # 2. Bound the noise from the samples alone.
    first_noise = noise.from_differences(record, turn)

    # 3. Let the fit propose poles.
    found = search.search(record, turn, first_noise)
    poles, fit = posterior.proposals(found)
    objection = decision.objection(found.fit)
    fitted, used = fit.values, fit.problem.noise._replace(sigma=fit.sigma)

    # 4. Ask the ensemble too, and join the two routes. A fit is crowded if it has had to render
    #    more than the poles that it can vouch for; then its own errors are too small.
    doubts = [decision.doubt(pole, record) for pole in poles]
    crowded = bool(objection) or search.is_full(fit) or any(doubts)
    if crowded and (group := ensemble.build(record, fit.sigma, ensemble.TILTED)):
        # For partial waves the fit spends poles on the fast phase, and is sure of some of those.
        poles = join.join([] if record.partial_waves else poles, group)
        if not np.array_equal(group.sigma, fit.sigma):
            fitted, used = group.values, noise.Noise(group.sigma)
    elif poles and (group := ensemble.build(record, fit.sigma, [ensemble.UNTILTED])):
        poles = join.sharpen(poles, group)

    # 5. Bound each pole's width, and decide.
    return Findings(
        [(pole, decision.doubt(pole, record)) for pole in poles], objection, fitted, used
    )
