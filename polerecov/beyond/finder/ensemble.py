"""Stage 3, second route: the poles on which many rational interpolants agree.

A scatterer has more poles than a fit can carry. An interpolant needs no choice of their number,
but its further poles only stand in for the rest of the function. So each member of the ensemble
gets a fresh draw of the noise, and is multiplied by a tilt exp(i a z). That moves no true pole.
It does turn the error of each pole about the truth, so that the median cancels much of it.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import noise, rational
from .proposal import NEGLIGIBLE_RESIDUE, Proposal
from .record import ON_THE_EDGE, Record, thinned
from .search import FULL_PRECISION, SEARCH_PRECISION

Tilts = tuple[float, float]
# More members no longer move a family's median. Without tilts, only the noise has to cancel.
MEMBERS, UNTILTED_MEMBERS = 20, 8
# The values of a in one family lie on a circle in the complex plane. These are its centre and
# radius, in radians a step. A negative centre lifts the upper half-plane, and suits poles there.
UPPER, LOWER = (-0.35, 0.35), (0.35, 0.35)
TILTED = UPPER, LOWER
UNTILTED = (0.0, 0.0)  # for a function that is nearly rational, which any tilt would spoil
MILDER = 0.5  # other samples are often nearly rational, which a strong tilt would spoil
MOST_GROWTH = 16  # Im a weights the two ends unequally: by at most e^16, or digits are lost
TURNS = 7  # the members go round the circle this often, so that those in a row differ
# Interpolants follow the noise, so the largest sample must have three good digits.
MOST_NOISE = 1e-3
MOST_INTERPOLATED = 141  # the time grows with the cube of this
TAIL = 15  # samples kept after the last that stands clear of the noise; they pin the baseline
CLEAR = 3  # standard deviations
# The noise is measured by a rational fit that leaves this share of the samples to spare.
SPARE_SHARE, FEWEST_SPARE = 1 / 8, 3
# From so few spare samples, the measured noise may be this many times the true one.
NOISE_LEEWAY = 3
# That fit also chooses which samples to miss, so it understates the noise, but not by this much.
GUESS_TOO_HIGH = 0.1
# Where the phase turns by half a circle in a step, interpolants put false poles this near the
# axis, in steps. Those stand still in one family only, and a true one does in all.
NEAR_AXIS = 0.25
# A pole's error is the distance within which this share of the members place it.
SHARE_WITHIN = 0.7
ROUNDING = 4e-16  # a few units in the last place, which all members may share
# A pole that scatters by more than this share of its distance to the next is no pole at all.
MOST_SCATTER = 0.3
SAME_WITHIN = 1 / 3  # of the gap to the next pole; no proposal can be that near to two poles


class Family(NamedTuple):
    """The poles and residues of each member, as [member, pole], padded with infinite poles."""

    poles: NDArray
    residues: NDArray


@dataclass
class Ensemble:
    """Interpolants through the samples `keep`, and the noise and fit on which they rest."""

    record: Record
    keep: NDArray
    sigma: NDArray
    values: NDArray
    built: dict[Tilts, Family] = field(default_factory=dict)

    def family(self, tilts: Tilts) -> Family:
        """Return one family, which is built when it is first needed."""
        if tilts not in self.built:
            self.built[tilts] = _family(self.record, self.sigma[self.keep], tilts)
        return self.built[tilts]


def _measure_noise(record: Record, guess: NDArray, sound: bool) -> tuple[NDArray, NDArray, NDArray]:
    """Return the noise by a rational fit, that fit's values, and the samples that it used.

    The first route's `guess` is too high wherever that route failed to follow the samples,
    as it mostly does for partial waves. On clean samples it is that route's own rounding.
    """
    least = noise.floor(record, FULL_PRECISION)
    last = np.flatnonzero(abs(record.y) > CLEAR * least).max(initial=0)
    keep = thinned(record.y[: last + TAIL], guess[: last + TAIL], MOST_INTERPOLATED)
    z, y = record.z[keep], record.y[keep]
    degree = (z.size - 1 - max(FEWEST_SPARE, int(SPARE_SHARE * z.size))) // 2

    def rescaled(shape: NDArray) -> tuple[float, NDArray]:
        misfit, values = rational.misfit(z, y, shape[keep], degree), record.y.astype(complex)
        values[keep] -= misfit * shape[keep]
        return float(np.linalg.norm(misfit)) / np.sqrt(z.size - 2 * degree - 1), values

    level, values = rescaled(guess)
    too_high = level < GUESS_TOO_HIGH or record.partial_waves
    at_rounding = np.all(guess < noise.floor(record, SEARCH_PRECISION)) and not record.stated.any()
    if too_high or at_rounding:
        over_least, exact_values = rescaled(least)
        if over_least < NOISE_LEEWAY:
            return least, exact_values, keep
    if not too_high:
        # A fit that follows the samples to rounding error has not put the noise too low.
        too_low = level > NOISE_LEEWAY and not at_rounding
        return level * guess if too_low else guess, values, keep
    # Spare poles can absorb the loudest samples, and so make any noise look like a faint absolute
    # one. That shape is therefore not tried against a sound fit.
    options = []
    for shape in [guess, least] if sound else [guess, least, np.ones(least.size)]:
        level, values = rescaled(shape)
        options.append((np.maximum(level * shape, least), values, keep))
    return min(options, key=lambda option: np.log(option[0][keep]).sum())


def _bent_interpolant(z: NDArray, y: NDArray, sigma: NDArray) -> tuple[NDArray, NDArray]:
    """Return the poles and residues of an interpolant that is rational in w = sqrt(z + 1).

    The root has a cut on the left, so fewer poles are spent on rendering what lies there.
    """
    w, residues = rational.interpolant(np.sqrt(z + 1), y, sigma)
    return (w**2 - 1)[w.real > 0], (2 * w * residues)[w.real > 0]


def _family(record: Record, sigma: NDArray, tilts: Tilts) -> Family:
    rng = np.random.default_rng(0)  # the same samples must always give the same answer
    count = UNTILTED_MEMBERS if tilts == UNTILTED else MEMBERS
    z, shape = record.z, (count, record.z.size // 2)
    poles, residues = np.full(shape, np.inf + 0j), np.zeros(shape, complex)
    half = rng.normal(size=(count // 2, 2 * z.size)).view(complex) / np.sqrt(2)
    draws = np.vstack([half, -half])  # opposite draws cancel in the median
    centre, radius = tilts if record.partial_waves else np.multiply(tilts, MILDER)
    circle = centre + radius * np.exp(2j * np.pi * TURNS * np.arange(count) / count)
    if radius * z.size > MOST_GROWTH:
        circle.imag *= MOST_GROWTH / (radius * z.size)
    interpolant = _bent_interpolant if record.partial_waves else rational.interpolant
    for member, tilt in enumerate(circle / record.gaps.mean()):
        factor = np.exp(1j * tilt * z)
        y = (record.y + record.baseline + sigma * draws[member]) * factor
        # Leaving out the last samples changes the degree and the support points.
        used = slice((z.size - 1) // 2 * 2 + 1 - 2 * (member // 2 % 2))
        with suppress(np.linalg.LinAlgError):  # a member that fails counts as far off
            found, strengths = interpolant(z[used], y[used], (sigma * abs(factor))[used])
            poles[member, : found.size] = found
            residues[member, : found.size] = np.nan_to_num(strengths * np.exp(-1j * tilt * found))
    return Family(poles, residues)


def build(record: Record, guess: NDArray, sound: bool = False) -> Ensemble | None:
    """Return the ensemble, unless the samples are too noisy.

    `guess` is the first route's noise, and `sound` says that its fit left nothing in doubt.
    """
    try:
        sigma, values, keep = _measure_noise(record, guess, sound)
    except np.linalg.LinAlgError:  # the samples are exactly rational, or span too many decades
        return None
    if not sigma[abs(record.y).argmax()] < MOST_NOISE:
        return None
    return Ensemble(record.part(keep), keep, sigma, values)


def _centre(points: NDArray) -> tuple[complex, float]:
    """Return the median of complex numbers, and their scatter about it."""
    centre = complex(np.median(points.real), np.median(points.imag))
    distances = np.sort(np.nan_to_num(abs(points - centre), nan=np.inf))
    return centre, distances[int(SHARE_WITHIN * points.size) - 1]


def in_family(group: Ensemble, tilts: Tilts, near: complex, order: int) -> Proposal:
    """Return the centre of the `order` poles that each member has nearest to a point."""
    family = group.family(tilts)
    rows = np.arange(len(family.poles))[:, None]
    for _ in range(2):
        nearest = np.argsort(abs(family.poles - near), axis=1)[:, :order]
        near, error = _centre(family.poles[rows, nearest].mean(axis=1))
    residue, residue_error = _centre(family.residues[rows, nearest].sum(axis=1))
    counts = abs(family.residues) > NEGLIGIBLE_RESIDUE * abs(residue)
    counts[rows, nearest] = False
    spacing = np.median(np.where(counts, abs(family.poles - near), np.inf).min(axis=1))
    values = np.array([near, residue])
    errors = np.hypot([error, residue_error], ROUNDING * abs(values))
    return Proposal(values, errors, 0, 0, spacing)


def opinion(group: Ensemble, near: complex, order: int = 1) -> Proposal:
    """Return the ensemble's pole nearest to a point, from the family that suits it best."""
    upper, lower = (in_family(group, tilts, near, order) for tilts in TILTED)
    pole = upper if near.imag >= 0 else lower
    distance, gap = group.record.nearest(pole.location)
    if abs(pole.location.imag) < NEAR_AXIS * gap:
        # A false pole is penned between two samples here, so it can never scatter much. Its
        # scatter is therefore judged against that room, and not against the way to the next pole.
        room = min(pole.spacing, gap / 2)
        pole = pole._replace(errors=np.maximum(upper.errors, lower.errors), spacing=room)
    # An interpolant has no sample to spare for the moment. But the moment's term is that of a
    # shift, divided by the distance from which it is seen, and its error follows suit.
    return pole._replace(moment_error=pole.errors[0] * max(distance, gap))


def same(pole: Proposal, other: Proposal) -> bool:
    """Say whether two proposals are far closer to each other than to the next pole."""
    return abs(pole.location - other.location) < min(pole.spacing, other.spacing) * SAME_WITHIN


def _seeds(family: Family, record: Record) -> NDArray:
    """Return those poles of one member that most other members have too."""
    poles = family.poles[MEMBERS // 2]
    poles = poles[(poles.real > -ON_THE_EDGE) & (poles.real < record.end)]
    moves = np.median(abs(poles[:, None, None] - family.poles).min(axis=2), axis=1)
    return poles[moves < MOST_SCATTER * np.maximum(abs(poles.imag), record.gaps.mean())]


def proposals(group: Ensemble) -> list[Proposal]:
    """Return the poles over the samples' range that stand still from member to member."""
    found: list[Proposal] = []
    for seed in np.concatenate([_seeds(group.family(tilts), group.record) for tilts in TILTED]):
        if any(abs(seed - each.location) < each.spacing * MOST_SCATTER for each in found):
            continue
        pole = opinion(group, seed)
        still = pole.errors[0] < MOST_SCATTER * min(pole.spacing, group.record.end)
        inside = pole.location.real > -ON_THE_EDGE
        if still and inside and not any(same(pole, each) for each in found):
            found.append(pole)
    return found
