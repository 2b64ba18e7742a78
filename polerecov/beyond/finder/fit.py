"""Fit f = envelope * (poles + background) to the samples, and score the fit by its evidence."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from ..poles import paired_with_conjugates
from .background import ROUGH, SMOOTH, TREND, Background, Kernel
from .envelope import Envelope
from .noise import Noise
from .record import Record

# What one more pole must gain in -2 log evidence, beyond its Occam factor. Noise alone gains
# that much in well under 1 % of records.
POLE_COST = 10.0
# A correlation is one more number, chosen from a few.
CORRELATION_COST = 6.0
# A step that would lower the misfit by less than this many variances is not worth taking.
LEAST_GAIN = 0.05
# A shift this small beside its pole is lost in rounding, but exact to first order.
LINEAR_SHIFT = 1e-13
# Vector fitting only has to bring poles this near, in steps; Gauss-Newton does the rest.
RELOCATED_WITHIN, RELOCATIONS = 1e-3, 3
OFF_AXIS = 1e-30j  # keeps a trial pole that lands on a sample from dividing by zero
LEAST_FREEDOM = 1e-3  # keeps a sample that the fit absorbs whole from dividing by zero
LARGEST_SCALE = 1e30  # an envelope this far from the noise is wrong, and must only stay finite


@cache
def _upper(size: int) -> NDArray:
    return np.triu(np.ones((size, size), complex))


def triangle(columns: NDArray) -> NDArray:
    """Return the R of a tall matrix's QR factorisation; at small sizes mode="r" is twice as slow.

    SciPy's LAPACK is leaner still, but its thread pool and NumPy's stall each other.
    """
    size = columns.shape[1]
    return np.linalg.qr(columns, mode="raw")[0].T[:size] * _upper(size)


@dataclass(eq=False)
class Problem:
    """The samples under one envelope and one noise, which is nowhere below `floor`."""

    record: Record
    noise: Noise
    floor: NDArray
    envelope: Envelope
    kernels: tuple[Kernel, ...] = (TREND, SMOOTH, ROUGH)

    def __post_init__(self) -> None:
        self.z, sigma = self.record.z, self.noise.sigma
        self.data = (self.record.y / sigma).astype(complex)
        scale = np.nan_to_num(self.envelope(self.z) / sigma, posinf=LARGEST_SCALE)
        self.scale = np.clip(abs(scale), 1 / LARGEST_SCALE, LARGEST_SCALE)
        if self.envelope.turn:
            self.scale = self.scale * np.exp(1j * self.envelope.turn * self.z)
        self.least_variance = float((self.floor / sigma).max()) ** 2
        if self.record.correlation:
            self.noise = Noise(sigma, self.record.correlation)
        else:  # the floor is rounding, which is fresh in every sample
            self.least_variance /= 1 - self.noise.correlation**2
        self._backgrounds: dict[Kernel, Background] = {}

    def background(self, kernel: Kernel) -> Background:
        """Return the background of that kernel, or else of this problem's first."""
        kernel = kernel if kernel in self.kernels else self.kernels[0]
        if kernel not in self._backgrounds:
            self._backgrounds[kernel] = Background(self.z, self.scale, self.noise, kernel)
        return self._backgrounds[kernel]

    def surprise(self, misfit: NDArray | float) -> NDArray:
        """Return -2 log likelihood, with the noise profile scaled to suit the misfit.

        A complex sample counts as one degree of freedom: the paper's noise has only one.
        """
        variance = np.maximum(misfit / self.z.size, self.least_variance)
        return self.z.size * np.log(variance) + misfit / variance

    def mirrored(self, poles: NDArray) -> NDArray:
        """For real samples, make the poles exactly real or exactly conjugate."""
        if not self.record.real or not poles.size:
            return poles
        averaged, partner = paired_with_conjugates(poles)
        paired = partner[partner] == np.arange(poles.size)
        return np.where(paired, averaged, poles.real)


@dataclass(eq=False)
class Fit:
    """Poles of given orders, fitted over one background at one strength.

    The linear unknowns are the coefficients of 1/(z - p)^j, j = 1..order, pole by pole.
    One column more for each pole, of power order + 1, stands for a shift of that pole.
    """

    problem: Problem
    poles: NDArray
    orders: NDArray
    background: Background
    strength: int

    def __post_init__(self) -> None:
        problem, self.count = self.problem, int(self.orders.sum())
        self.top = self.orders.cumsum() - 1
        inverse = 1 / (problem.z[:, None] - self.poles + OFF_AXIS)
        if self.count == self.poles.size:
            terms = inverse
        else:
            powers = np.concatenate([np.arange(order) + 1 for order in self.orders])
            terms = np.repeat(inverse, self.orders, axis=1) ** powers
        self.inverse = inverse
        self.columns = np.empty((problem.z.size, self.count + self.poles.size + 1), complex)
        self.columns[:, : self.count] = terms * problem.scale[:, None]
        self.columns[:, self.count : -1] = self.columns[:, self.top] * inverse
        self.columns[:, -1] = problem.data
        self.white = self.background.whiten(self.columns, self.strength)
        self.r = triangle(self.white)
        count, right = self.count, self.r[:-1, -1]
        # Solve, with the shifts free and held: an explicit inverse would lose a weak pole's digits.
        self.solution = np.linalg.solve(self.r[:-1, :-1], right)
        self.coefficients = np.linalg.solve(self.r[:count, :count], right[:count])
        self.shift = self.solution[count:] / (self.orders * self.coefficients[self.top])
        self.gain = np.vdot(right[count:], right[count:]).real
        self.misfit = abs(self.r[-1, -1]) ** 2
        # A pole cannot be stored to better than a rounding unit, which exact samples notice.
        self.linear = bool((abs(self.shift) < LINEAR_SHIFT * abs(self.poles)).all())
        if not self.linear:
            self.misfit += self.gain

    @cached_property
    def r_inverse(self) -> NDArray:
        """A square root of the unknowns' covariance, in units of the variance."""
        return np.linalg.inv(self.r[:-1, :-1])

    @property
    def rest(self) -> NDArray:
        """The samples less the poles' terms, in units of the noise."""
        if self.linear:
            return self.problem.data - self.columns[:, :-1] @ self.solution
        return self.problem.data - self.columns[:, : self.count] @ self.coefficients

    @cached_property
    def variance(self) -> float:
        """The squared noise level, in units of the problem's profile."""
        return max(
            self.misfit / (self.white.shape[0] - len(self.solution)), self.problem.least_variance
        )

    @cached_property
    def cost(self) -> float:
        """-2 log evidence, by Laplace's approximation. Lower is better."""
        size = abs(self.coefficients)
        # A tiny top coefficient must not come cheap: with it, a double pole mimics a simple one.
        size[self.top] = np.maximum(size[self.top], size[self.top - self.orders + 1])
        prior = np.concatenate([size, size[self.top] * (1 + abs(self.poles) / 2)])
        # The Occam factor is the volume of the prior over that of the posterior.
        both = np.vstack([self.r[:-1, :-1] * (prior / self.variance**0.5), np.eye(prior.size)])
        occam = 2 * np.log(abs(np.linalg.qr(both, mode="raw")[0].diagonal())).sum()
        total = self.problem.surprise(self.misfit) + self.background.log_det[self.strength]
        total += occam + POLE_COST * (self.poles.size + self.count) / 2
        total += self.problem.noise.log_det
        if self.problem.noise.correlation:
            total += CORRELATION_COST
        return float(total) if np.isfinite(total) else np.inf

    def with_best_background(self) -> "Fit":
        """Return the fit over the background and strength that best suit what the poles leave."""
        problem, rest = self.problem, self.rest
        best, choice = np.inf, (self.background, self.strength)
        for kernel in problem.kernels:
            # A trend suits a level baseline. Under another envelope it is kept, but never chosen.
            if kernel == TREND and self.background.kernel != TREND and not problem.envelope.flat:
                continue
            option = problem.background(kernel)
            costs = problem.surprise(option.misfits(rest)) + option.log_det
            if costs.min() < best:
                best, choice = costs.min(), (option, int(costs.argmin()))
        if choice == (self.background, self.strength):
            return self
        return replace(self, background=choice[0], strength=choice[1])

    def with_better_poles(self, steps: int) -> "Fit":
        """Return the fit after at most `steps` damped Gauss-Newton steps on the poles."""
        fit = self
        for _ in range(steps):
            if fit.linear or fit.gain < LEAST_GAIN * fit.variance:
                break
            room = 0.5 / abs(fit.inverse).max(axis=0)  # half the way to the nearest sample
            step = fit.shift / max(1, (abs(fit.shift) / room).max())
            for damping in (1, 0.25):
                trial = replace(fit, poles=fit.problem.mirrored(fit.poles + damping * step))
                if trial.misfit < fit.misfit:
                    break
            else:
                break
            fit = trial
        return fit

    def optimum(self, rounds: int = 3, steps: int = 3) -> "Fit":
        """Return the fit after adjusting poles and background in turn."""
        fit = self.with_better_poles(steps)
        for _ in range(rounds):
            tuned = fit.with_best_background()
            if tuned is fit:
                break
            fit, before = tuned.with_better_poles(steps), fit
            if fit.cost > before.cost - 1:
                return min(fit, before, key=lambda each: each.cost)
        return fit

    @cached_property
    def residuals(self) -> tuple[NDArray, NDArray]:
        """The decorrelated misfit in units of sigma, and the share of noise that each keeps."""
        background, strength = self.background, self.strength
        basis = background.shrink(self.white[:, :-1] @ self.r_inverse, strength)
        white = self.white[:, -1:] - self.white[:, :-1] @ self.solution[:, None]
        absorbed = abs(background.u) ** 2 @ (1 - background.kept[strength])
        freedom = np.clip(1 - absorbed - (abs(basis) ** 2).sum(axis=1), LEAST_FREEDOM, 1)
        return background.shrink(white, strength)[:, 0], freedom

    @property
    def values(self) -> NDArray:
        """The whole model at the sample points."""
        noise = self.problem.noise
        return self.problem.record.y - noise.sigma * noise.correlate(self.residuals[0])

    @property
    def sigma(self) -> NDArray:
        """The standard deviation of each sample, as this fit finds it."""
        return self.problem.noise.sigma * self.variance**0.5


def vector_fit(problem: Problem, poles: NDArray, background: Background) -> NDArray:
    """Move simple poles by vector fitting, which needs no good start.

    It finds the rational function r = 1 + O(1/z) with the present poles for which r f has
    no others; the zeros of r are the next poles. The basis is a cascade of one-pole factors,
    which stays well conditioned when poles coincide.
    """
    count, z = poles.size, problem.z[:, None]
    columns = np.empty((z.size, 2 * count + 1), complex)
    columns[:, -1], below = -problem.data, np.tri(count, k=-1)
    for _ in range(RELOCATIONS):
        inverse = 1 / (z - poles + OFF_AXIS)
        offset = 2j * (poles.imag + np.copysign(0.5, poles.imag))
        basis = inverse.copy()
        basis[:, 1:] *= np.cumprod(1 + offset[:-1] * inverse[:, :-1], axis=1)
        columns[:, :count] = basis * problem.scale[:, None]
        columns[:, count:-1] = basis * problem.data[:, None]
        r = triangle(background.whiten(columns, background.expected))
        weights = np.linalg.solve(r[count:-1, count:-1], r[count:-1, -1])
        moved = np.linalg.eigvals(np.diag(poles) + below * offset - weights)
        distance = abs(moved[:, None] - poles).min(axis=1) / (1 + abs(moved.imag))
        poles = problem.mirrored(moved)
        if distance.max() < RELOCATED_WITHIN:
            break
    return poles
