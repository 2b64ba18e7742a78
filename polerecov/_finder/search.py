"""Choose the number of poles, their orders and the noise profile with the best evidence."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from . import noise
from .background import KERNELS, NO_BACKGROUND, Envelope, Kernel, fit_envelopes
from .fit import Fit, Problem, relocated

MAX_POLES = 16
MAX_ORDER = 4
_FIRST_KERNEL = KERNELS[2]
# Near rounding error, the arithmetic of the fit itself leaves patterns that look like poles.
_SEARCH_PRECISION = 1e-13

Contest = tuple[Fit, list[Fit]]  # a fit, and rivals that have more poles


def _start(
    problem: Problem, poles: NDArray, orders: NDArray, kernel: Kernel = _FIRST_KERNEL
) -> Fit:
    background = problem.background(kernel)
    return Fit(problem, poles, orders, background, background.expected)


def _clusters(fit: Fit) -> list[NDArray]:
    """Return a mask for each tight group of poles, tightest first."""
    distance = abs(fit.poles[:, None] - fit.poles)
    gap = np.sort(distance, axis=1)[:, 1]
    closeness = gap / np.maximum(1, abs(fit.poles.imag))
    groups = [distance[i] <= 2.5 * gap[i] for i in np.argsort(closeness) if closeness[i] < 0.5]
    unique = {group.tobytes(): group for group in groups if fit.orders[group].sum() <= MAX_ORDER}
    return list(unique.values())


def _merged(fit: Fit) -> Fit:
    """Replace each tight cluster of poles by one of higher order, where that is as good."""
    for members in _clusters(fit) if fit.poles.size > 1 else []:
        mirror = np.isin(fit.poles, fit.poles[members].conj()) & fit.problem.real
        apart = mirror.any() and not (members & mirror).any()
        groups = [members, mirror] if apart else [members | mirror]
        others = ~np.any(groups, axis=0)
        centres = [np.average(fit.poles[group], weights=fit.orders[group]) for group in groups]
        poles = fit.problem.mirrored(np.append(fit.poles[others], centres))
        orders = np.append(fit.orders[others], [fit.orders[group].sum() for group in groups])
        trial = replace(fit, poles=poles, orders=orders).polished()
        if trial.cost < fit.cost:
            return _merged(trial)
    return fit


def _extended(fit: Fit) -> Fit:
    """Return a fit with one pole more, started where `fit` misses most."""
    problem = fit.problem
    miss = abs(fit.white[:, -1] - fit.white[:, : fit.count] @ fit.coefficients)
    peak = problem.z[np.convolve(miss**2, np.ones(3), "same").argmax()]
    poles = np.append(np.repeat(fit.poles, fit.orders), peak + (0.37 if problem.real else 1j))
    # With no poles, or with two taken for one, the chosen background has bent to make up for it.
    kernel = fit.background.kernel if 0 < fit.poles.size == fit.count else _FIRST_KERNEL
    poles = relocated(problem, poles, problem.background(kernel))
    return _start(problem, poles, np.ones(poles.size, int), kernel).polished(2, 2)


def full(fit: Fit) -> bool:
    """Say whether the fit has as many poles as the search allows."""
    return fit.count >= min(MAX_POLES, fit.problem.z.size // 3)


def _grown(fit: Fit, patience: int = 2) -> Contest:
    """Add poles until `patience` more have brought nothing. Return the best fit and those.

    While the misfit is far above the noise, many poles may be missing and one more gains
    little, so the search goes on regardless.
    """
    best = fit
    beyond: list[Fit] = []
    while not full(fit):
        if len(beyond) >= patience and fit.variance < 100:
            break
        try:
            fit = _merged(_extended(fit))
        except np.linalg.LinAlgError:  # an exact fit leaves nothing to place a pole by
            break
        best, beyond = (fit, []) if fit.cost < best.cost else (best, [*beyond, fit])
    return best, beyond[:patience]


def _pruned(fit: Fit) -> Fit:
    """Drop the least significant pole for as long as that improves the evidence."""
    while fit.poles.size:
        spread = np.linalg.norm(fit.r_inverse[fit.top], axis=1)
        weakest = fit.poles[np.argmin(abs(fit.coefficients[fit.top]) / spread)]
        keep = (fit.poles != weakest) & ~(fit.problem.real & (fit.poles == weakest.conjugate()))
        trial = replace(fit, poles=fit.poles[keep], orders=fit.orders[keep])
        trial = trial.retuned().polished(1, 2)
        if trial.cost > fit.cost:
            break
        fit = trial
    return fit


def rational(fit: Fit) -> Contest:
    """Start from the poles of `fit`, and let further poles stand in for the background."""
    problem, keep = fit.problem, (fit.poles.real > 0) & (abs(fit.poles) < fit.problem.z.size)
    whole_power = max(np.floor(problem.envelope.power + 0.3) - 1, 0)
    envelope = problem.envelope._replace(power=whole_power)
    exact = replace(problem, envelope=envelope, kernels=(NO_BACKGROUND,))
    return _grown(_start(exact, fit.poles[keep], fit.orders[keep]))


def alternatives(fit: Fit) -> list[Contest]:
    """Search again from the poles near the axis, with each of four backgrounds held fixed.

    Singularities far from the axis can be rendered by poles or by a rougher background, in
    many ways. One search finds one way; these find others.
    """
    near = (fit.poles.real > 0) & (fit.poles.real < fit.problem.z.size) & (abs(fit.poles.imag) < 4)
    problems = [replace(fit.problem, kernels=(kernel,)) for kernel in KERNELS[2:6]]
    return [_grown(_start(p, fit.poles[near], fit.orders[near]).polished(), 3) for p in problems]


def _overall_cost(fit: Fit) -> float:
    """Return the cost in a form that compares across noise profiles."""
    return fit.cost + 2 * np.log(fit.problem.sigma).sum()


def _absolute_part(y: NDArray, sigma: NDArray, floor: NDArray) -> list[NDArray]:
    """Return the absolute part of a profile that has a relative part too, or nothing."""
    share = sigma / np.maximum(abs(y), sigma)
    mixed = sigma.max() > 2 * sigma.min() and share.max() > 2 * share.min()
    return [np.maximum(sigma.min(), floor)] if mixed else []


def _restarted(fit: Fit, sigma: NDArray, floor: NDArray, stated: bool) -> Fit:
    """Refit the poles of `fit` with the best of a few envelopes, then of a few noise profiles."""
    y = fit.problem.y

    def start(sigma: NDArray, envelope: Envelope) -> Fit:
        return _start(Problem(y, sigma, floor, envelope), fit.poles, fit.orders).polished()

    envelopes = fit_envelopes(y, sigma, np.repeat(fit.poles, fit.orders))
    if fit.orders[fit.poles.real > 0].sum() > 1 + fit.problem.real:
        envelopes.append(fit.problem.envelope)  # zeros between the poles can spoil the others
    best = min((start(sigma, envelope) for envelope in envelopes), key=lambda each: each.cost)
    # Too large a noise level confirms itself, by loosening the fit. So try the tighter ones.
    tighter = [floor] if stated and (sigma > floor).any() else []
    tighter += _absolute_part(y, sigma, floor)
    others = [start(profile, best.problem.envelope) for profile in tighter]
    return min([best, *others], key=_overall_cost)


def _settled(fit: Fit, sigma: NDArray, floor: NDArray, stated: bool) -> Contest:
    """Improve poles, envelope and noise profile in turn: each needs the other two."""
    rounds = []
    for _ in range(4):
        start = _pruned(_restarted(fit, sigma, floor, stated))
        fit, rivals = _grown(start)
        if fit is not start and fit.poles.size > 1:
            fit = _pruned(fit)
        rounds.append((fit, rivals))
        sigma = noise.from_residuals(fit.problem.y, *fit.residuals, floor)
        change = sigma / fit.problem.sigma
        tolerance = 1.001 if stated and np.array_equal(sigma, floor) else 3
        if fit is start and change.max() < tolerance * change.min():
            break
    # The last round has the best noise estimate, unless that estimate has run away.
    best = min(rounds, key=lambda each: _overall_cost(each[0]))
    return best if _overall_cost(best[0]) < _overall_cost(fit) - 30 else (fit, rivals)


def with_background(y: NDArray, given: NDArray) -> Contest:
    """Return the fit with the best evidence, and rivals that have more poles.

    The noise is at least `given`.
    """
    floor = np.maximum(given, noise.rounding_floor(y, _SEARCH_PRECISION))
    sigma = np.maximum(noise.from_differences(y), floor)
    poles, orders = np.zeros(0, complex), np.zeros(0, int)
    precise = (sigma < 1e-5 * abs(y)).any()
    # A quick look, at five digits or fewer, spares the full search a poor envelope.
    blurred = np.maximum(sigma, 1e-5 * abs(y))
    least = blurred if precise else floor
    problem = Problem(y, blurred, least, fit_envelopes(y, sigma, poles)[0], KERNELS[2:4])
    fit = _grown(_start(problem, poles, orders).polished(), patience=1 + problem.real)[0]
    found = [_settled(fit, sigma, floor, bool(given.any()))]
    # A large relative part may be no noise at all, but what this search failed to fit.
    fit = found[0][0]
    for profile in _absolute_part(y, fit.problem.sigma, floor):
        if (fit.problem.sigma > 30 * profile).any():
            found.append(_settled(fit, profile, floor, bool(given.any())))
    return min(found, key=lambda each: _overall_cost(each[0]))


def refined(fit: Fit, given: NDArray) -> Fit:
    """Refit the chosen poles down to rounding error, where the search's floor hid digits."""
    problem = fit.problem
    floor = np.maximum(given, noise.rounding_floor(problem.y, 2e-16))
    used = problem.sigma * fit.variance**0.5
    if np.any(used > 3 * problem.floor) or np.all(problem.floor < 2 * floor):
        return fit
    finer = replace(problem, sigma=floor, floor=floor)
    return _start(finer, fit.poles, fit.orders, fit.background.kernel).polished()
