"""Random records of the kinds that can mislead a pole finder, each with its true poles."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline, PchipInterpolator
from scipy.optimize import least_squares
from scipy.special import j0

import polerecov as pr
from support.beyond import scattering


class Trial(NamedTuple):
    """Samples, and their true poles. `told` runs least squares that is told the formula.

    `noise` is given with it, for a rival that needs it.
    """

    samples: pr.Samples
    poles: NDArray = np.zeros(0, complex)
    told: Callable[[], NDArray] | None = None
    noise: float = 0


def _samples(x: NDArray, values: NDArray, rounding: float = 0, **more: str) -> pr.Samples:
    step = x[1] - x[0]
    points = None if np.allclose(np.diff(x), step, rtol=1e-9, atol=0) else x
    return pr.Samples(values, x[0], step, np.full(x.size, rounding), points=points, **more)


def _waves(s: NDArray, decimals: int) -> pr.Samples:
    """Return S at l = 0, 1, ... as a file with that many decimals gives it."""
    rounding = 10.0**-decimals / np.sqrt(6)
    return _samples(np.arange(s.size) + 0.0, s.round(decimals), rounding, quantity="s-matrix")


def _between(rng: Generator, low: float, high: float) -> float:
    """Draw a number whose logarithm is uniform."""
    return low * (high / low) ** rng.random()


def _phase(rng: Generator) -> complex:
    return np.exp(2j * np.pi * rng.random())


def _noise(rng: Generator, like: NDArray) -> NDArray:
    """Return white noise of unit variance, complex if `like` is."""
    if np.iscomplexobj(like):
        return rng.normal(size=2 * like.size).view(complex) / np.sqrt(2)
    return rng.normal(size=like.size)


def _resonance(rng: Generator, least: float, most: float) -> tuple[Callable, complex]:
    """Return a resonance on a sloping baseline over [0, 1], and its pole of that height."""
    pole = complex(rng.uniform(0.2, 0.45), _between(rng, least, most))
    residue, slope = rng.uniform(0.4, 2) * pole.imag * _phase(rng), 0.3 * rng.random() * _phase(rng)
    return lambda x: 1 + slope * x + residue / (x - pole), pole


def _frequency(rng: Generator) -> float:
    """Draw radians a step; half lie near 2, where the samples also fit a row of real poles."""
    return rng.uniform(1.7, 2.3) if rng.random() < 0.5 else rng.uniform(0.3, 3)


def oscillation(rng: Generator) -> Trial:
    """A decaying wave, two waves, a Bessel function or a chirp. One in four has uneven points."""
    x = np.arange(rng.integers(40, 130)) + 0.5
    if rng.random() < 0.25:
        x += rng.uniform(-0.3, 0.3, x.size)
    a, b = _frequency(rng), rng.uniform(0.3, 3)
    wave = [
        np.cos(a * x + rng.uniform(0, 6)),
        np.cos(a * x) + rng.uniform(1.1, 3),
        np.exp(1j * a * x) + rng.uniform(0.3, 1) * np.exp(-1j * b * x),
        j0(a * x),
        np.sin(a * x * (1 + x / x[-1]) / 3),
    ][rng.integers(5)]
    clean = wave * (x + rng.uniform(1, 8)) ** -rng.uniform(0, 3)
    return Trial(_samples(x, clean * (1 + _between(rng, 1e-16, 1e-3) * _noise(rng, clean))))


def ripple(rng: Generator, with_pole: bool = False) -> Trial:
    """Partial waves with the small oscillating error that a solver's matching radius leaves."""
    ell, decimals = np.arange(rng.integers(50, 150)), int(rng.integers(8, 13))
    s = np.exp(1j * rng.uniform(1, 4) * np.exp(-ell / rng.uniform(2, 6)))
    pole = complex(rng.uniform(5, 20), rng.uniform(0.5, 3))
    if with_pole:
        s *= 1 + (pole - pole.conjugate()) / (ell - pole) * np.exp((pole.real - ell) / 10)
    angle = _frequency(rng) * ell + _between(rng, 1e-5, 4e-3) * ell**2 + rng.uniform(0, 6)
    s += _between(rng, 30, 1e4) * 10.0**-decimals * np.cos(angle) * _phase(rng)
    return Trial(_waves(s, decimals), np.array([pole] if with_pole else []))


def gaussian_peaks(rng: Generator) -> Trial:
    """One to three Gaussian peaks on a baseline, under noise of 0.001 to 5 %."""
    x = np.linspace(0, 1, rng.integers(60, 400))
    clean = rng.uniform(0, 1) + rng.uniform(-0.2, 0.2) * x
    for _ in range(rng.integers(1, 4)):
        width = _between(rng, 0.015, 0.1)
        clean += rng.uniform(0.5, 1) * np.exp(-(((x - rng.uniform(0.2, 0.8)) / width) ** 2) / 2)
    return Trial(_samples(x, clean + _between(rng, 1e-5, 5e-2) * _noise(rng, x)))


def branch_point(rng: Generator) -> Trial:
    """A power or a logarithm whose cut runs away from the axis; half are real."""
    x = np.arange(rng.integers(50, 200)) + 0.5
    point = complex(rng.uniform(0.1, 0.6) * x[-1], _between(rng, 0.5, x[-1] / 5))
    u, power = 1j * (x - point), rng.choice([-1.5, -2 / 3, -0.5, -1 / 3, 0, 0.5])
    clean = u**power if power else np.log(u)
    if rng.random() < 0.5:
        clean = [clean.real, clean.imag, abs(clean)][rng.integers(3 if power else 2)]
    clean = clean * (x + rng.uniform(2, 20)) ** -rng.choice([0, rng.uniform(1, 3)])
    size = abs(clean) if rng.random() < 0.5 else abs(clean).max()
    return Trial(_samples(x, clean + _between(rng, 1e-7, 1e-2) * size * _noise(rng, clean)))


def noise_band(rng: Generator, with_pole: bool = False) -> Trial:
    """A sweep whose noise is a hundred times larger in one band, with sharp or soft edges."""
    x = np.linspace(0, 1, rng.integers(150, 1000))
    f, pole = _resonance(rng, 0.008, 0.05)
    clean = f(x) if with_pole else _phase(rng) / (1 + rng.uniform(0, 2) * x)
    if rng.random() < 0.25:
        clean, pole = clean.real, np.array([pole, pole.conjugate()])
    offset = (x - rng.uniform(0.55, 0.9)) / _between(rng, 0.015, 0.12)
    swell = abs(offset) < 1 if rng.random() < 0.5 else np.exp(-(offset**2))
    noise = _between(rng, 1e-5, 1e-3) * (1 + 99 * swell) * _noise(rng, clean)
    return Trial(_samples(x, clean + noise), np.ravel(pole if with_pole else []))


def interpolated(rng: Generator) -> Trial:
    """A resonance measured at 30 to 120 points, and exported at 2 to 12 times as many."""
    knots = np.linspace(0, 1, rng.integers(30, 120))
    f, pole = _resonance(rng, 1.2 * knots[1], 5 * knots[1])
    measured = f(knots) + _between(rng, 1e-5, 1e-2) * _noise(rng, knots + 0j)
    factor = rng.integers(2, 13) if rng.random() < 0.5 else rng.uniform(2, 12)
    x, parts = np.linspace(0, 1, int(factor * (knots.size - 1)) + 1), measured.view(float)
    values = [
        np.interp(x, knots, measured),
        np.interp(x, knots, measured),
        CubicSpline(knots, measured)(x),
        PchipInterpolator(knots, parts.reshape(-1, 2))(x) @ [1, 1j],
    ][rng.integers(4)]
    decimals = int(rng.integers(6, 13))
    return Trial(_samples(x, values.round(decimals), 10.0**-decimals / 6**0.5), np.array([pole]))


def broad_resonance(rng: Generator) -> Trial:
    """A resonance whose half-width is a fifth to a half of the record, as S or as an amplitude."""
    x = np.arange(rng.integers(40, 150)) + 0.0
    pole = x[-1] * complex(rng.uniform(0.3, 0.7), -rng.uniform(0.2, 0.5))
    s = (x - pole.conjugate()) / (x - pole) * _phase(rng)
    if rng.random() < 0.5:
        return Trial(_waves(s, int(rng.integers(2, 7))), np.array([pole]))
    return Trial(_samples(x, s - 1 + _between(rng, 1e-5, 2e-2) * _noise(rng, s)), np.array([pole]))


def weak_yukawa(rng: Generator) -> Trial:
    """Partial waves of a Yukawa potential that is just strong enough for a pole in Re l > 0."""
    potential, k = scattering.yukawa(rng.uniform(8, 18)), rng.uniform(0.7, 1.6)
    s = scattering.s_matrix(potential, k, np.arange(rng.integers(20, 45)))
    return Trial(_waves(s, int(rng.integers(4, 9))), scattering.scan(potential, k, 5, 4)[0])


def damaged_waves(rng: Generator) -> Trial:
    """Partial waves with one pole, of which a few are stuck, zeroed, swapped or conjugated."""
    ell, pole = np.arange(rng.integers(25, 60)), complex(rng.uniform(4, 10), rng.uniform(0.4, 1.5))
    s = 1 + (pole - pole.conjugate()) / (ell - pole) * np.exp((pole.real - ell) / rng.uniform(3, 9))
    first = int(pole.real) + rng.integers(-3, 4)
    hit = slice(first, first + rng.integers(2, 6))
    s[hit] = [s[first], 0, s[hit][::-1], s[hit].conj()][rng.integers(4)]
    return Trial(_waves(s, int(rng.integers(4, 9))), np.array([pole]))


def pole_on_the_left(rng: Generator) -> Trial:
    """A resonance whose centre lies up to two half-widths before the first sample."""
    x, height = np.linspace(0, 1, rng.integers(50, 300)), _between(rng, 0.02, 0.15)
    if rng.random() < 0.25:  # an impedance against frequency: its pole is on the imaginary axis
        x, centre = np.geomspace(height / _between(rng, 10, 300), 10, x.size // 2), 0.0
    else:
        centre = -x[1] / 2 - rng.uniform(0, 2) * height
    pole = complex(centre, height)
    clean = 1 + rng.uniform(0.5, 2) * height * _phase(rng) / (x - pole)
    noise = _between(rng, 1e-6, 3e-3) * _noise(rng, clean)
    return Trial(_samples(x, clean + noise), np.array([pole]))


def line(rng: Generator, fano: bool = False) -> Trial:
    """A real Lorentzian or Fano line on a baseline, under noise of 1 to 5 % of its height."""
    x = np.linspace(0, 1, rng.integers(100, 400))

    def formula(v: NDArray) -> NDArray:
        centre, half_width, level, slope, even, odd = v
        u = (x - centre) / half_width
        return level + slope * x + (even + fano * odd * u) / (1 + u**2)

    q = rng.uniform(0.5, 4) * rng.choice([-1, 1])  # Fano's asymmetry
    shape = [(q**2 - 1) / (q**2 + 1), 2 * q / (q**2 + 1)] if fano else [rng.choice([-1, 1]), 0]
    place = [rng.uniform(0.3, 0.7), _between(rng, 0.02, 0.08)]
    level = rng.uniform(0, 1) + (shape[0] < 0 or fano)
    truth = np.array([*place, level, rng.uniform(-0.1, 0.1), *shape])
    noise = rng.uniform(0.01, 0.05)
    values = formula(truth) + noise * _noise(rng, x)

    def pair(v: NDArray) -> NDArray:
        return v[0] + np.array([1j, -1j]) * v[1]

    def told() -> NDArray:
        return pair(least_squares(lambda v: formula(v) - values, truth).x)

    return Trial(_samples(x, values), pair(truth), told, noise)


def modes(rng: Generator, fewest: int = 8, most: int = 15) -> Trial:
    """The frequency response of a structure with many modes, under noise of 0.01 to 1 %."""
    count = int(rng.integers(fewest, most + 1))
    x = np.linspace(0, 1, count * rng.integers(40, 120))
    centres = (np.arange(count) + 1 + rng.uniform(-0.3, 0.3, count)) / (count + 1)
    poles = centres + 1j * rng.uniform(0.03, 0.15, count) / count
    peaks = rng.uniform(0.2, 1, count) * np.exp(2j * np.pi * rng.random(count))
    if rng.random() < 0.5:  # a receptance falls with the frequency
        peaks /= (1 + 3 * centres) ** 2
    clean = (peaks * poles.imag / (x[:, None] - poles)).sum(axis=1) + rng.choice([0, 0.3])
    noise = _between(rng, 1e-4, 1e-2) * abs(peaks).mean()
    values = clean + noise * _noise(rng, clean)

    def told() -> NDArray:
        found, residues = poles, peaks * poles.imag
        for _ in range(4):  # Gauss-Newton steps from the truth
            inverse = 1 / (x[:, None] - found)
            columns = np.column_stack([inverse, residues * inverse**2, np.ones(x.size)])
            solution = np.linalg.lstsq(columns, values)[0]
            residues, found = solution[:count], found + solution[count:-1]
        return found

    return Trial(_samples(x, values), poles, told, noise)


def windowed(rng: Generator) -> Trial:
    """A few modes under noise that a window in time has made smooth over 8 to 40 samples.

    The weakest mode is 10 to 100 times as high as the noise. In half of the records the noise
    explodes at low frequency, as it does when an acceleration is divided by the frequency squared.
    """
    count, x = int(rng.integers(2, 7)), np.arange(rng.integers(600, 1200)) + 1.0
    centres = x[-1] * (np.arange(count) + 1 + rng.uniform(-0.3, 0.3, count)) / (count + 1)
    poles = centres + 1j * np.maximum(1, centres * 10 ** rng.uniform(-2.5, -1.4, count))
    peaks = 10 ** rng.uniform(0, 1.5, count) * rng.choice([-1, 1], count)
    clean = (peaks * poles.imag / (x[:, None] - poles)).sum(axis=1)
    time = np.arange(x.size) / x.size * _between(rng, 8, 40)
    window = [np.exp(-3 * time), np.exp(-((2 * time) ** 2)), 1.0 * (time < 0.5)][rng.integers(3)]
    window += _between(rng, 1e-4, 3e-2)
    noise = np.fft.fft(window * _noise(rng, clean)) / np.linalg.norm(window)
    if rng.random() < 0.5:
        noise *= 1 + (0.1 * x[-1] / x) ** 2
    return Trial(_samples(x, clean + abs(peaks).min() / _between(rng, 10, 100) * noise), poles)


def distorted(rng: Generator) -> Trial:
    """A notch whose frequency jitters, or shifts with the stored power as by the Kerr effect."""
    x = np.linspace(0, 1, rng.integers(200, 2000))
    pole = complex(rng.uniform(0.4, 0.6), _between(rng, 0.02, 0.08))
    if rng.random() < 0.5:
        shift = _between(rng, 1e-3, 3e-2) * pole.imag * _noise(rng, x)
    else:
        shift = _between(rng, 3e-3, 0.1) * pole.imag**3 / abs(x - pole) ** 2
    clean = _phase(rng) * (1 + 0.8j * pole.imag / (x + shift - pole))
    noise = _between(rng, 1e-4, 3e-3) * _noise(rng, clean)
    return Trial(_samples(x, clean + noise), np.array([pole]))


def random_cut(rng: Generator) -> tuple[NDArray, float]:
    """Return 61 noisy samples of a function with one even branch cut, and the cut's length."""
    z, length = np.arange(61) + 0.5, 10 ** rng.uniform(-2.5, 0.5)
    half = length / 2 * np.exp(2j * np.pi * rng.random())
    centre = complex(rng.uniform(3, 15), abs(half.imag) + rng.uniform(0.2, 1.5))
    cut = np.log((z - centre + half) / (z - centre - half)) / (2 * half)
    clean = cut * (z + rng.uniform(1, 6)) ** -rng.uniform(0.5, 3)
    return pr.add_noise(clean, 10 ** rng.uniform(-12, -2), seed=int(rng.integers(2**32))), length


KINDS: dict[str, Callable[[Generator], Trial]] = {
    "oscillation": oscillation,
    "ripple": ripple,
    "Gaussian peaks": gaussian_peaks,
    "branch point": branch_point,
    "noisy band": noise_band,
    "interpolated sweep": interpolated,
    "pole beside a ripple": lambda rng: ripple(rng, with_pole=True),
    "pole beside a noisy band": lambda rng: noise_band(rng, with_pole=True),
    "broad resonance": broad_resonance,
    "weak Yukawa potential": weak_yukawa,
    "damaged waves": damaged_waves,
    "pole left of the samples": pole_on_the_left,
    "Lorentzian line": line,
    "Fano line": lambda rng: line(rng, fano=True),
    "8 to 15 modes": modes,
    "30 modes": lambda rng: modes(rng, 30, 30),
    "distorted notch": distorted,
    "windowed response": windowed,
}
