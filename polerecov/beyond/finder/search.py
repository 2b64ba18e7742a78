"""Stage 3, first route: the poles, orders, envelope and noise that have the best evidence."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import noise as noises
from .background import SMOOTH, TREND, Kernel
from .envelope import LONG, Envelope, envelopes
from .fit import POLE_COST, Fit, Problem, vector_fit
from .noise import Noise
from .record import Record, thinned

MOST_POLES, SAMPLES_PER_POLE, HIGHEST_ORDER = 16, 3, 4
# The search ends after this many poles in a row that bring nothing. A real record needs two,
# since one of a conjugate pair alone is no gain.
PATIENCE = 2
# With a misfit this many variances high, many poles are missing, and one more gains little.
FAR_FROM_NOISE = 100
# Poles within half a step, or half their height, may be one of higher order. A cluster takes
# in all that lie within 2.5 times its smallest gap, which joins the corners of a square.
CLUSTER_GAP, CLUSTER_REACH = 0.5, 2.5
# The first look trusts five digits: with more, a poor first envelope would be patched with poles.
FIRST_PRECISION = 1e-5
# Nearer to rounding error than this, the fit's own arithmetic leaves patterns like poles.
SEARCH_PRECISION = 1e-13
FULL_PRECISION = 2e-16
# Poles, envelope and noise are improved in turn, until the noise changes by less than a factor.
ROUNDS, SAME_NOISE = 6, 3
# Later rounds know the noise better. An earlier one wins only by this much evidence, which
# shows that the estimate has run away.
RUNAWAY = 30
BETWEEN_SAMPLES = 0.37  # of a gap: off the samples, and off the midpoint, where symmetry traps
BROAD = 0.5 + 0.25j  # in record lengths: a start for a resonance that fills the record
# Relative noise this far above the absolute noise may be only what the search failed to fit.
SUSPECT_EXCESS = 30
# Longer records are searched on this many of their samples first, which keeps time linear.
SEARCH_SAMPLES = 400
# A record with more lines than a fit can hold is searched in two parts, which are split again if
# need be. Each takes in this share of the samples, so that a line in the middle is whole in both.
MOST_SPLITS, PART = 3, 0.6
NEARLY_FULL = MOST_POLES - 2  # a full fit may have dropped a pair again
# Poles are separate lines if the gap between them exceeds their width by this many steps.
LINES_APART = 5
# Among many equal lines no single one stands out, and the fit may take them all for noise. Then
# its noise is over this share of the largest sample, and this many times the first estimate.
LOST_SIZE, LOST_FACTOR = 0.01, 10


class Search(NamedTuple):
    """The best fit, and the rivals with one or two poles more that lost to it."""

    fit: Fit
    rivals: list[Fit]


def _first_kernel(problem: Problem) -> Kernel:
    """Return a background that is loose enough to start from, and too stiff to mimic a pole."""
    return TREND if problem.envelope.flat else SMOOTH


def start(problem: Problem, poles: NDArray, orders: NDArray, kernel: Kernel | None = None) -> Fit:
    background = problem.background(kernel or _first_kernel(problem))
    return Fit(problem, poles, orders, background, background.expected)


def _clusters(fit: Fit) -> list[NDArray]:
    """Return a mask for each tight group of poles, tightest first."""
    distance = abs(fit.poles[:, None] - fit.poles)
    gap = np.sort(distance, axis=1)[:, 1]
    closeness = gap / np.maximum(1, abs(fit.poles.imag))
    tight = [i for i in np.argsort(closeness) if closeness[i] < CLUSTER_GAP]
    groups = [distance[i] <= CLUSTER_REACH * gap[i] for i in tight]
    return list({g.tobytes(): g for g in groups if fit.orders[g].sum() <= HIGHEST_ORDER}.values())


def merge_clusters(fit: Fit) -> Fit:
    """Replace each tight cluster of poles by one of higher order, where that is as good."""
    for members in _clusters(fit) if fit.poles.size > 1 else []:
        mirror = np.isin(fit.poles, fit.poles[members].conj()) & fit.problem.record.real
        apart = mirror.any() and not (members & mirror).any()
        groups = [members, mirror] if apart else [members | mirror]
        others = ~np.any(groups, axis=0)
        centres = [np.average(fit.poles[group], weights=fit.orders[group]) for group in groups]
        poles = fit.problem.mirrored(np.append(fit.poles[others], centres))
        orders = np.append(fit.orders[others], [fit.orders[group].sum() for group in groups])
        trial = replace(fit, poles=poles, orders=orders).optimum()
        if trial.cost < fit.cost:
            return merge_clusters(trial)
    return fit


def add_pole(fit: Fit) -> Fit:
    """Return a fit with one pole more, started where `fit` misses most."""
    problem = fit.problem
    miss = abs(fit.white[:, -1] - fit.white[:, : fit.count] @ fit.coefficients)
    peak = np.convolve(miss**2, np.ones(3), "same").argmax()
    # The new pole starts clear of the samples, and on the axis if they are real.
    offset = problem.record.gaps[peak] * (BETWEEN_SAMPLES if problem.record.real else 1j)
    poles = np.append(np.repeat(fit.poles, fit.orders), problem.z[peak] + offset)
    # With no poles, or with two taken for one, the chosen background has bent to make up for it.
    kernel = fit.background.kernel if 0 < fit.poles.size == fit.count else _first_kernel(problem)
    poles = vector_fit(problem, poles, problem.background(kernel))
    return start(problem, poles, np.ones(poles.size, int), kernel).optimum(2, 2)


def is_full(fit: Fit) -> bool:
    """Say whether the fit has as many poles as the search allows."""
    return fit.count >= min(MOST_POLES, fit.problem.z.size // SAMPLES_PER_POLE)


def add_poles(fit: Fit, patience: int = PATIENCE) -> Search:
    """Add poles until `patience` more have brought nothing."""
    best = fit
    rivals: list[Fit] = []
    while not is_full(fit) and (len(rivals) < patience or fit.variance > FAR_FROM_NOISE):
        try:
            fit = add_pole(fit)
            if fit.cost < best.cost + POLE_COST:  # a merger saves less than a whole pole costs
                fit = merge_clusters(fit)
        except np.linalg.LinAlgError:  # an exact fit leaves nothing to place a pole by
            break
        best, rivals = (fit, []) if fit.cost < best.cost else (best, [*rivals, fit])
    return Search(best, rivals[:patience])


def drop_poles(fit: Fit) -> Fit:
    """Drop the least significant pole for as long as that improves the evidence."""
    while fit.poles.size:
        spread = np.linalg.norm(fit.r_inverse[fit.top], axis=1) * fit.variance**0.5
        significance = abs(fit.coefficients[fit.top]) / spread
        weakest = fit.poles[significance.argmin()]
        mirror = fit.problem.record.real & (fit.poles == weakest.conjugate())
        keep = (fit.poles != weakest) & ~mirror
        trial = replace(fit, poles=fit.poles[keep], orders=fit.orders[keep])
        trial = trial.with_best_background().optimum(1, 2)
        # A pole that is within its error of nothing must earn its cost twice.
        if trial.cost > fit.cost + (POLE_COST if significance.min() < 1 else 0):
            break
        fit = trial
    return fit


def _absolute_part(problem: Problem, excess: float) -> list[Noise]:
    """Return the absolute part of a mixed noise, if the rest is over `excess` times as large."""
    sigma = problem.noise.sigma
    share, absolute = sigma / np.maximum(abs(problem.record.y), sigma), sigma.min()
    mixed = (
        np.any(sigma > excess * np.maximum(absolute, problem.floor))
        and share.max() > 2 * share.min()
    )
    return [problem.noise._replace(sigma=np.maximum(absolute, problem.floor))] if mixed else []


def _rival_noises(fit: Fit) -> list[Noise]:
    """Return noises that the residuals cannot suggest, since they depend on the noise assumed.

    Too large a noise confirms itself by loosening the fit, and correlated noise that is taken
    for white is absorbed by poles. Only the evidence can tell.
    """
    record, noise, least = fit.problem.record, fit.problem.noise, fit.problem.floor
    rivals = [Noise(least)] if record.stated.any() and (noise.sigma > least).any() else []
    rivals += _absolute_part(fit.problem, 2)
    fresh = fit.residuals[0]
    shared = np.vdot(fresh[1:], fresh[:-1]).real / np.vdot(fresh, fresh).real
    if fit.variance <= fit.problem.least_variance:  # what is left is within rounding error
        return [*rivals, Noise(noise.sigma)] if noise.correlation else rivals
    if noise.correlation or shared * np.sqrt(fresh.size) > 1:  # one standard deviation
        rivals += [Noise(noise.sigma, c) for c in noises.CORRELATIONS if c != noise.correlation]
    return rivals


def refit(fit: Fit, problem: Problem, turn: float) -> Fit:
    """Fit the poles of `fit` to a new problem, with the best envelope and then the best noise."""

    def trial(problem: Problem) -> Fit:
        return start(problem, fit.poles, fit.orders).optimum()

    poles = np.repeat(fit.poles, fit.orders)
    options = envelopes(problem.record, turn, problem.noise.sigma, poles)
    poles_of_one_line = 2 if problem.record.real else 1
    if np.count_nonzero(poles.real > 0) > poles_of_one_line:
        options.append(fit.problem.envelope)  # zeros between the poles can spoil the others
    best = min((trial(replace(problem, envelope=each)) for each in options), key=_cost)
    others = (trial(replace(best.problem, noise=each)) for each in _rival_noises(best))
    return min(best, min(others, key=_cost, default=best), key=_cost)


def _cost(fit: Fit) -> float:
    return fit.cost


def _alternate(fit: Fit, problem: Problem, turn: float) -> Search:
    """Improve poles, envelope and noise in turn: each needs the other two."""
    best = None
    for _ in range(ROUNDS):
        start = drop_poles(refit(fit, problem, turn))
        fit, rivals = add_poles(start)
        if fit is not start and fit.poles.size > 1:
            fit = drop_poles(fit)
        if best is None or fit.cost < best.fit.cost:
            best = Search(fit, rivals)
        used, (fresh, freedom) = fit.problem.noise, fit.residuals
        sigma = noises.from_residuals(abs(fit.values), fresh * used.sigma, freedom, problem.floor)
        problem = replace(problem, noise=used._replace(sigma=sigma))
        change = sigma / used.sigma
        as_stated = problem.record.stated.any() and np.array_equal(sigma, problem.floor)
        if fit is start and change.max() <= (1 if as_stated else SAME_NOISE) * change.min():
            break
    return best if best and best.fit.cost < fit.cost - RUNAWAY else Search(fit, rivals)


def _first_look(problem: Problem) -> Fit:
    """Return a quick fit of the strongest poles, by which to choose an envelope."""
    least = np.maximum(problem.floor, FIRST_PRECISION * abs(problem.record.y))
    blurred = Noise(np.maximum(problem.noise.sigma, least))
    # The rough background is left out, since it would hide broad poles.
    problem = replace(problem, noise=blurred, floor=least, kernels=(TREND, SMOOTH))
    empty = start(problem, np.zeros(0, complex), np.zeros(0, int)).optimum()
    fit = add_poles(empty, patience=PATIENCE if problem.record.real else 1).fit
    if not problem.envelope.flat:
        return fit
    # Under noise, vector fitting prefers any ripple to a pole that is as wide as the record. So
    # such a pole is tried alone, and beside the narrow ones.
    above = problem.record.end * BROAD
    sides = [[above, above.conjugate()]] if problem.record.real else [[above], [above.conjugate()]]
    narrow = list(np.repeat(fit.poles, fit.orders))
    if narrow and fit.background.kernel != TREND:
        sides += [narrow + each for each in sides]
    broad = [start(problem, np.array(each), np.ones(len(each), int)) for each in sides]
    return min(fit, *(each.optimum(3, 8) for each in broad), key=_cost)


def _problem(record: Record, turn: float, noise: Noise) -> tuple[Problem, list[Envelope]]:
    """Return the problem under the likeliest envelope, and the other envelopes."""
    least = noises.floor(record, SEARCH_PRECISION)
    noise = noise._replace(sigma=np.maximum(noise.sigma, least))
    first, *others = envelopes(record, turn, noise.sigma, np.zeros(0, complex))
    return Problem(record, noise, least, first), others


def _short_search(record: Record, turn: float, noise: Noise) -> Search:
    """Return the best fit to a record that is short enough for many trials."""
    problem, others = _problem(record, turn, noise)
    starts = [problem] + [replace(problem, envelope=each) for each in others if each.flat]
    best, *runners_up = sorted(map(_first_look, starts), key=_cost)
    found = _alternate(best, problem, turn)
    # A broad resonance can pass for a delay under correlated noise. So if no pole is left, the
    # other starts get their turn.
    for other in runners_up:
        if other.poles.size and not found.fit.poles.size:
            again = _alternate(other, problem, turn)
            found = again if again.fit.cost < found.fit.cost else found
    for absolute in _absolute_part(found.fit.problem, SUSPECT_EXCESS):
        again = _alternate(found.fit, replace(problem, noise=Noise(absolute.sigma)), turn)
        found = again if again.fit.cost < found.fit.cost else found
    return found


def _overflows(fit: Fit) -> bool:
    """Say whether the fit is full of separate lines, and not of a chain that renders one thing."""
    if fit.count < NEARLY_FULL:
        return False
    lines = fit.poles[fit.poles.imag >= 0] if fit.problem.record.real else fit.poles
    gaps = np.sort(abs(lines[:, None] - lines), axis=1)[:, 1]
    return bool(np.mean(gaps > 2 * abs(lines.imag) + LINES_APART) > 0.5)


def _lost(fit: Fit, noise: Noise) -> bool:
    """Say whether the fit takes the samples' main features for noise."""
    return bool(np.median(fit.sigma) > max(LOST_SIZE, LOST_FACTOR * np.median(noise.sigma)))


def _in_two_parts(record: Record, turn: float, noise: Noise, splits: int) -> Search | None:
    """Search two overlapping parts, and fit the poles of both to the whole record."""
    index, middle = np.arange(record.z.size), np.median(record.z)
    poles, orders, size = [], [], int(PART * index.size)
    for keep, left in (index[:size], True), (index[-size:], False):
        offset = record.z[keep[0]] - 0.5
        part = replace(record.part(keep), z=record.z[keep] - offset)
        fit = search(part, turn, Noise(noise.sigma[keep]), splits - 1).fit
        if _lost(fit, noise):
            return None
        own = (fit.poles.real + offset < middle) == left
        poles.append(fit.poles[own] + offset)
        orders.append(fit.orders[own])
    problem = _problem(record, turn, noise)[0]
    return _alternate(start(problem, np.concatenate(poles), np.concatenate(orders)), problem, turn)


def search(record: Record, turn: float, noise: Noise, splits: int = MOST_SPLITS) -> Search:
    """Return the fit with the best evidence, starting from that estimate of the noise."""
    least = noises.floor(record, SEARCH_PRECISION)
    keep = thinned(record.y, np.maximum(noise.sigma, least), SEARCH_SAMPLES)
    found = _short_search(record.part(keep), turn, Noise(noise.sigma[keep]))
    if keep.size < record.z.size:
        sigma = np.exp(np.interp(record.z, record.z[keep], np.log(found.fit.sigma)))
        problem = _problem(record, turn, Noise(sigma))[0]
        problem = replace(problem, kernels=(found.fit.background.kernel,))
        found = _alternate(found.fit, problem, turn)
    if splits and record.z.size > LONG and (_overflows(found.fit) or _lost(found.fit, noise)):
        joined = _in_two_parts(record, turn, noise, splits)
        if joined and joined.fit.cost < found.fit.cost:
            return joined
    return found


def last_digits(fit: Fit) -> Fit:
    """Refit the chosen poles down to rounding error, where the search's floor hid digits."""
    problem = fit.problem
    least = noises.floor(problem.record, FULL_PRECISION)
    if np.any(fit.sigma > SAME_NOISE * problem.floor) or np.all(problem.floor < 2 * least):
        return fit
    finer = replace(problem, noise=Noise(least), floor=least)
    return start(finer, fit.poles, fit.orders, fit.background.kernel).optimum()
