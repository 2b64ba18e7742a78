"""The stages of `find_poles`, in the order of the method page."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import binning, decision, ensemble, envelope, join, misfit, noise, posterior, search
from .proposal import Proposal
from .record import Record


class Findings(NamedTuple):
    """Each pole with its doubt, any objection to "analytic", and the fit behind them.

    `missed` is set if the model did not fit, and `used` counts the points of a binned record.
    """

    poles: list[tuple[Proposal, str]]
    objection: str
    fitted: NDArray
    noise: noise.Noise
    missed: misfit.Misfit | None = None
    used: int = 0


def _look(record: Record, first_look: bool = True) -> Findings:
    # 1. Take out what is smooth. The phase can be measured at once; the size is fitted with
    #    the poles, whose peaks distort it.
    turn = envelope.phase_turn(record)

    # 2. Bound the noise from the samples alone.
    first_noise = noise.from_differences(record, turn)

    # 3. Let the fit propose poles.
    found = search.search(record, turn, first_noise)
    poles, fit = posterior.proposals(found)
    judged, objection = decision.judged(poles, record), decision.objection(found.fit)
    fitted, used = fit.values, fit.problem.noise._replace(sigma=fit.sigma)

    # 4. Where the model does not fit, count the misfit as noise, and look again. The fit seldom
    #    follows partial waves, which are left to the ensemble.
    if first_look and not record.partial_waves and (missed := misfit.measure(found.fit, judged)):
        # Loud noise can wreck the first fit, so it is measured without one.
        if (sigma := misfit.swollen_noise(record, turn)) is not None:
            second = _look(replace(record, stated=sigma))
            missed = second.missed or missed._replace(stride=1, distorted=False)
            return second._replace(objection=decision.MISFIT, missed=missed)
        shared = misfit.INDEPENDENT ** (1 / missed.stride) if missed.stride > 1 else 0.0
        second = _look(replace(record, stated=missed.sigma, correlation=shared), first_look=False)
        judged = [(missed.widened(pole, record.z), doubt) for pole, doubt in second.poles]
        used = noise.Noise(missed.sigma, shared)
        return Findings(judged, decision.MISFIT, missed.values, used, missed)

    # 5. Ask the ensemble too, and join the two routes. A fit is crowded if it has had to render
    #    more than the poles that it can vouch for; then its own errors are too small. A sound
    #    fit keeps its poles, and can only gain digits.
    doubted = any(doubt not in ("", decision.LEFT) for _, doubt in judged)
    crowded = bool(objection) or search.is_full(fit) or doubted
    short = record.partial_waves or record.z.size <= ensemble.MOST_INTERPOLATED
    if (
        (crowded or poles)
        and short
        and (group := ensemble.build(record, fit.sigma, sound=not crowded))
    ):
        poles = join.join(poles, group, crowded)
        if not np.array_equal(group.sigma, fit.sigma):
            fitted, used = group.values, noise.Noise(group.sigma)

    # 6. Bound each pole's width, and decide.
    return Findings(decision.judged(poles, record), objection, fitted, used)


def run(record: Record) -> Findings:
    """Return what the samples show in Re z > 0."""
    if record.z.size <= binning.LONGEST_UNBINNED:
        return _look(record)
    from scipy.interpolate import CubicSpline

    turn = binning.fast_turn(record)  # it is taken out for the binning, and then put back
    phase = np.exp(1j * turn * record.z) if turn else np.ones(record.z.size)
    short, counts = binning.binned(replace(record, y=record.y / phase, turn=turn))
    kept = phase[np.searchsorted(record.z, short.z)]
    found = _look(replace(short, y=short.y * kept))
    sigma = np.interp(record.z, short.z, found.noise.sigma * np.sqrt(counts))
    fitted = CubicSpline(short.z, found.fitted / kept)(record.z) * phase
    return found._replace(fitted=fitted, noise=noise.Noise(sigma), used=short.z.size)
