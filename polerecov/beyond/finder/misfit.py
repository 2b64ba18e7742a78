"""Stage 4: notice where the model does not fit, and count what it misses there as noise.

A burst of noise, a ripple, a kink or a distortion is no pole, but a fit renders it with poles.
They are slight, and mostly many and close to the axis. Such poles are called clutter here.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .background import SMOOTH, TREND
from .decision import SIGNIFICANT
from .fit import Fit
from .noise import Noise, by_place
from .proposal import Proposal
from .record import Record
from .search import start

# Clutter lies within a step of the axis. Or else it is narrower than this share of the record,
# and its peak is under this share of the largest sample. But then its residue must be in doubt
# too: beside one huge sample, even a line that stands far above the noise is slight.
NARROW, SLIGHT = 1 / 40, 0.1
# Poles that leave a misfit this much smaller than themselves render something real, such as a cut.
MOST_GAIN = 2000
FEWEST_CLUTTER = 3  # one or two may be outliers or weak lines, which the user should see
# A distortion that depends on |f|, such as the Kerr effect, gives a pole p a faint image near
# conj(p). Measured resonators have images of about 1 % of the line's height.
FAINT = 0.03
# A slight kink in very exact samples leaves a chain of poles with under this share of the line's
# height. The poles that render a cut are far more alike, so no cut passes for a line this way.
TRACE = 1e-3
CHAIN = 6  # so many traces above and below one point of the axis are no chance cluster
RESOLVED = 2  # steps from the axis; closer to it, a pole and its image cannot be told apart
# The misfit is averaged over about this many independent samples. White noise hardly ever makes
# such an average swell to three times its usual size.
WINDOW, SWELL = 11, 3
REWEIGHTINGS = 3  # then the quiet samples are no longer pulled by the loud ones
INDEPENDENT = 0.3  # misfits that correlate less than this count as independent
SYSTEMATIC = 2  # a smooth misfit averages out less than noise does, so it counts this much more
DISTORTION = 3  # a fit absorbs most of a distortion by moving the pole, and shows about a third
FEWEST_INDEPENDENT = 24  # fewer samples would confirm hardly any pole
# Noise has swollen where it is this many times its median. It is white there if differences of a
# low and a high order agree within a factor. Those of a smooth feature, or of kinks, do not.
SWOLLEN, LOW_ORDER, HIGH_ORDER, WHITE = 10, 2, 8, 1.5


class Misfit(NamedTuple):
    """The `values` of a fit without clutter, and the local size `sigma` of what it misses.

    The misses are independent only `stride` samples apart. `distorted` says that a line had a
    faint image, or traces of a kink beside it.
    """

    values: NDArray
    sigma: NDArray
    stride: int
    distorted: bool

    def widened(self, pole: Proposal, z: NDArray) -> Proposal:
        """Allow for the shift that a distortion can hide, which no number of samples lessens."""
        share = self.sigma[abs(z - pole.location).argmin()] / pole.peak(z)
        shift = share * abs(pole.location.imag) if self.distorted else 0
        return pole._replace(errors=pole.errors * max(1, shift / pole.errors[0]))


def _chain_end(traces: list[Proposal], record: Record) -> int | None:
    """Return the index of a sample at which a chain of these poles meets the axis, if one does."""
    places = np.array([pole.location for pole in traces])
    for place in places:
        distance, gap = record.nearest(place)
        in_line = abs(places.real - place.real) < abs(places.imag)
        if distance < RESOLVED * gap and in_line.sum() >= CHAIN:
            return int(abs(record.z - place).argmin())
    return None


def kink(judged: list[tuple[Proposal, str]], record: Record) -> int | None:
    """Return the index of a slight kink that the fit has followed beside a confirmed pole."""
    faint = TRACE * max((pole.peak(record.z) for pole, doubt in judged if not doubt), default=0)
    traces = [pole for pole, doubt in judged if doubt and pole.peak(record.z) < faint]
    return _chain_end(traces, record)


def _distortions(judged: list[tuple[Proposal, str]], record: Record) -> list[Proposal]:
    """Return the poles that only render the distortion of a strong but doubted line.

    These are its faint image and the poles that split it, or else the traces of a kink.
    """
    found = []
    for line, doubt in judged:
        place, peak, height = line.location, line.peak(record.z), abs(line.location.imag)
        if not doubt or peak < SLIGHT or height < RESOLVED * record.nearest(place)[1]:
            continue
        weaker = [pole for pole, _ in judged if pole.peak(record.z) < peak]
        mirrored = [pole for pole in weaker if abs(pole.location - place.conjugate()) < height]
        traces = [pole for pole in weaker if pole.peak(record.z) < TRACE * peak]
        lone = len(traces) == len(judged) - 1
        if images := [pole for pole in mirrored if pole.peak(record.z) < FAINT * peak]:
            found += images + [pole for pole in weaker if abs(pole.location - place) < height]
        elif (lone and len(traces) >= FEWEST_CLUTTER) or _chain_end(traces, record) is not None:
            found += traces
    return found


def _is_clutter(pole: Proposal, fit: Fit) -> bool:
    record = fit.problem.record
    height, gap = abs(pole.location.imag), record.nearest(pole.location)[1]
    if np.any(abs(pole.term(record.z)) > MOST_GAIN * fit.sigma):
        return False
    slight = pole.peak(record.z) < SLIGHT and not pole.evidence > SIGNIFICANT
    return height < gap or (height < NARROW * record.end and slight)


def _local_size(misses: NDArray, window: int) -> NDArray:
    """Return the root mean square around each sample, but no less than its median."""
    weights = np.hanning(2 * min(window, misses.size // 2 - 1) + 1)
    total = np.convolve(np.ones(misses.size), weights, "same")
    size = np.sqrt(np.convolve(abs(misses) ** 2, weights, "same") / total)
    return np.maximum(size, np.median(size))


def _stride(misses: NDArray) -> int:
    """Return the least distance, in samples, at which the misses are independent."""
    stride, power = 1, np.vdot(misses, misses).real
    while misses.size // (stride + 1) >= FEWEST_INDEPENDENT:
        if np.vdot(misses[stride:], misses[:-stride]).real < INDEPENDENT * power:
            break
        stride += 1
    return stride


def swollen_noise(record: Record, turn: float) -> NDArray | None:
    """Return the noise of each sample if white noise swells somewhere, or else nothing."""
    if record.z.size < 2 * FEWEST_INDEPENDENT:
        return None
    low, high = (by_place(record, turn, order) for order in (LOW_ORDER, HIGH_ORDER))
    loud = high > SWOLLEN * np.maximum(np.median(high), record.stated)
    if loud.any() and 1 / WHITE < np.median(low[loud] / high[loud]) < WHITE:
        return np.maximum(high, record.stated)
    return None


def measure(fit: Fit, judged: list[tuple[Proposal, str]]) -> Misfit | None:
    """Return what the fit misses without its clutter, or nothing if the model fits."""
    record = fit.problem.record
    clutter = [pole for pole, doubt in judged if doubt and _is_clutter(pole, fit)]
    distortions = _distortions(judged, record)
    size = _local_size(fit.residuals[0] / fit.variance**0.5, WINDOW)
    swells = size.max() > SWELL * max(size.min(), 1)
    if not (len(clutter) >= FEWEST_CLUTTER or distortions or swells):
        return None
    kernels, orders = fit.problem.kernels, fit.orders
    if distortions:  # it is smooth, so a slight pole, a higher order or a rough background hides it
        clutter = [pole for pole, doubt in judged if doubt and pole.peak(record.z) < SLIGHT]
        kernels, orders = (TREND, SMOOTH), np.ones_like(orders)
    keep = np.ones(fit.poles.size, bool)
    for pole in clutter + distortions:
        keep[abs(fit.poles - pole.location).argmin()] = False
    sigma, stride = fit.sigma, 1
    for _ in range(REWEIGHTINGS):
        problem = replace(fit.problem, noise=Noise(sigma), kernels=kernels)
        values = start(problem, fit.poles[keep], orders[keep]).optimum().values
        size = _local_size((record.y - values) / fit.sigma, WINDOW * max(1, stride // 2))
        sigma = np.maximum(size * fit.sigma, problem.floor)
        # A distortion sits on its line, so its loud misses count, and not the many quiet ones.
        stride = _stride((record.y - values) / (fit.sigma if distortions else sigma))
    if distortions:
        sigma = DISTORTION * sigma
    if stride > 1:
        sigma = SYSTEMATIC * sigma
    return Misfit(values, sigma, stride, bool(distortions))
