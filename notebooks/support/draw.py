"""The house style, and the kinds of panel that several figures have."""

import logging
import textwrap
from collections.abc import Callable, Sequence
from functools import lru_cache

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

import polerecov as pr

from . import steps
from .steps import Estimate, Failure, Rebuilt

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
COLORS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
BLUE, RED, GREEN = COLORS[:3]
FLAT = 1e-2  # a sum is drawn with room for its plateau if it has one that is this flat
STYLE = {
    "axes.prop_cycle": plt.cycler(color=COLORS),
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.limits": (-3, 4),
    "axes.titlesize": 11,
    "figure.constrained_layout.use": True,
    "figure.dpi": 100,
    "figure.figsize": (5.2, 3.3),
    "font.size": 11,
    "legend.fontsize": 9,
    "legend.framealpha": 0.95,
    "legend.handlelength": 1.4,
    "legend.columnspacing": 0.9,
    "legend.labelspacing": 0.25,
    "lines.linewidth": 1.5,
    "lines.markersize": 4,
    "mathtext.fontset": "cm",
    "pdf.fonttype": 42,
}


def use_style() -> None:
    """Switch matplotlib to the house style."""
    plt.rcParams.update(STYLE)
    logging.getLogger("fontTools").setLevel(logging.ERROR)  # it remarks on old fonts in each PDF


def power(value: float) -> str:
    """Write a number for mathtext: 0.005 becomes 5 x 10^-3."""
    if not value:
        return "0"
    mantissa, exponent = f"{value:.2e}".split("e")
    factor = "" if float(mantissa) == 1 else rf"{float(mantissa):g}\times"
    return f"{factor}10^{{{int(exponent)}}}"


def failed(ax: Axes, failure: Failure, *, alone: bool = True) -> None:
    """Write a failure into a panel: in the middle if there is nothing else to see."""
    text = textwrap.fill(str(failure), 36 if alone else 48)
    box = {"facecolor": "white", "edgecolor": RED, "alpha": 0.92}
    place = {"y": 0.5, "va": "center", "size": 10} if alone else {"y": 0.04, "size": 8}
    note = ax.text(0.5, s=text, ha="center", bbox=box, transform=ax.transAxes, zorder=9, **place)
    note.set_in_layout(False)
    if alone:
        ax.set(xticks=[], yticks=[])
    elif ax.get_autoscaley_on():  # make room under the curves
        low, high = ax.get_ylim()
        limits(ax, low - 0.45 * (high - low), high)


def limits(ax: Axes, low: float, high: float) -> None:
    """Set the vertical range, unless the results give none."""
    if np.isfinite([low, high]).all() and low < high and (ax.get_yscale() != "log" or low > 0):
        ax.set_ylim(low, high)


def sums(
    ax: Axes,
    curves: Sequence[NDArray] | Failure,
    labels: Sequence[str],
    *,
    removed: bool = False,
    **legend: object,
) -> None:
    """Draw analyticity sums against m; `removed` says that a pole's term was subtracted."""
    symbol = r"$\hat M_k^{(\mathrm{p})}(m)$" if removed else r"$\overline{M}_k(m)$"
    ax.set(xlabel="$m$", ylabel=symbol)
    if isinstance(curves, Failure):
        return failed(ax, curves)
    colors = COLORS if len(curves) <= 7 else plt.cm.viridis(np.linspace(0, 0.9, len(curves)))
    for curve, label, color in zip(curves, labels, colors, strict=False):
        ax.semilogy(np.where(curve < 1e250, curve, np.nan), label=label, color=color)
    ax.set_xlim(0, max(1, len(curves[0]) - 1))
    if heights := [flat.height for each in curves if (flat := steps.plateau(each, FLAT)).last]:
        top = max(*heights, *(curve[:11][-1] for curve in curves))
        limits(ax, min(curve[0] for curve in curves) / 100, top * 1e3)
    ax.legend(**({"ncols": 1 if len(curves) < 4 else 2} | legend))


def settling(
    ax: Axes,
    curve: NDArray,
    true: float,
    found: tuple[float, pr.ConvergenceRange] | None,
    label: str,
    color: str = BLUE,
) -> None:
    """Draw a real curve against n, the true value, and the mean over the range of convergence."""
    if found:
        mean, span = found
        ax.plot(
            span, [mean] * 2, color=color, lw=8, alpha=0.25, solid_capstyle="butt", label="range"
        )
    ax.plot(curve, ".-", color=color, lw=0.8, ms=2.5, label=label)
    if np.isfinite(true):
        ax.plot([0, len(curve) - 1], [true] * 2, "k--", lw=0.8, label="true")
    ax.set(xlabel="$n$", xlim=(0, len(curve) - 1))
    ax.set_ylabel(label, color=color)


def _key(ax: Axes) -> None:
    """Explain the bars and the dashes, in the gap between the two curves."""
    lines = {line.get_label(): line for line in ax.lines if line.get_label() in ("range", "true")}
    if lines:
        ax.figure.axes[-1].legend(
            lines.values(), lines, ncols=2, loc="center" if "range" in lines else "upper left"
        )


def _parts(
    ax: Axes, curve: NDArray, true: complex, mean: complex, spans: Sequence, symbol: str, shown: int
) -> None:
    """Draw the real part of a curve on the left scale, and its imaginary part on the right."""
    if spans:  # show more than was asked for, if the range starts later
        curve = curve[: max(shown, 2 * max(span.n_min for span in spans)) + 1]
    parts = [("Re", np.real, BLUE, 0.7), ("Im", np.imag, RED, 0.3)]
    for index, (name, part, color, height) in enumerate(
        parts[: 1 + np.nan_to_num(curve.imag).any()]
    ):
        axis, found = ax.twinx() if index else ax, (part(mean), spans[index]) if spans else None
        settling(axis, part(curve), part(true), found, f"{name} ${symbol}(n)$", color)
        if found:
            reach = np.nanmax([abs(part(mean)), 0.01 * abs(mean), 4 * abs(part(mean - true))])
            limits(axis, part(mean) - height * reach, part(mean) + (1 - height) * reach)
        elif np.isfinite(curve).any():
            seen = [*np.nanpercentile(part(curve), [3, 97]), part(true)]
            low, high = np.nanmin(seen), np.nanmax(seen)
            limits(axis, low - 0.6 * (high - low), high + 0.15 * (high - low))
    _key(ax)


def location(ax: Axes, f: pr.KnownFunction, curve: NDArray, estimate: Estimate, shown: int) -> None:
    """Draw z_p(n) up to n = `shown`, or all of it if it gave no estimate."""
    mean, spans = (estimate.location, estimate.location_ranges) if estimate else (np.nan, ())
    _parts(ax, curve, steps.truth(f, estimate)[0], mean, spans, r"z_\mathrm{p}", shown)
    if not estimate:
        failed(ax.figure.axes[-1], estimate, alone=False)


def residue(ax: Axes, f: pr.KnownFunction, estimate: Estimate, shown: int) -> None:
    """Draw R_p(n) up to n = `shown`."""
    if not estimate:
        ax.set(xlabel="$n$", ylabel=r"$R_\mathrm{p}(n)$")
        return failed(ax, estimate)
    found = estimate.residue, estimate.residue_ranges
    _parts(ax, estimate.residue_curve, steps.truth(f, estimate)[1], *found, r"R_\mathrm{p}", shown)


def location_and_residue(
    ax: Axes, f: pr.KnownFunction, curve: NDArray, estimate: Estimate, shown: int
) -> None:
    """Draw Re z_p(n) on the left scale, and Re R_p(n) below it on the right."""
    if not estimate:
        return location(ax, f, curve, estimate, shown)
    z, r, right = estimate.location.real, estimate.residue.real, ax.twinx()
    (pole, strength), last = (
        steps.truth(f, estimate),
        max(shown, 2 * estimate.location_ranges[0][0]),
    )
    found = z, estimate.location_ranges[0]
    settling(ax, curve[: last + 1].real, pole.real, found, r"Re $z_\mathrm{p}(n)$")
    found, curve = (r, estimate.residue_ranges[0]), estimate.residue_curve[: last + 1].real
    settling(right, curve, strength.real, found, r"Re $R_\mathrm{p}(n)$", RED)
    reach = np.nanmax([0.1 * z, 4 * abs(z - pole.real)])
    limits(ax, z - 0.7 * reach, z + 0.3 * reach)
    reach = np.nanmax([0.5 * abs(r), 4 * abs(r - strength.real)])
    limits(right, r - 0.3 * reach, r + 0.7 * reach)
    _key(ax)


@lru_cache(maxsize=8)
def graph(f: pr.KnownFunction, end: int) -> tuple[NDArray, NDArray]:
    """Return close points from 0 to `end`, and f there. They keep off any pole at a round x."""
    x = np.arange(0.0037, end, 0.02)
    return x, f(x)


def function(ax: Axes, x: NDArray, values: NDArray, dots: NDArray) -> None:
    """Draw a curve that goes with some dots: a finite peak whole, but not a pole on the axis."""
    margin = np.inf if np.ptp(values) < 6 * np.ptp(dots) else 0.6 * np.ptp(dots)
    inside = (dots.min() - margin <= values) & (values <= dots.max() + margin)
    ax.plot(x, np.where(inside, values, np.nan), label="function")


def reconstruction(
    ax: Axes, f: pr.KnownFunction, rebuilt: Rebuilt | Failure, label: str, part: Callable = np.real
) -> None:
    """Draw one part of f as a line, and of its reconstructed samples as dots."""
    nodes = np.arange(len(rebuilt.values) if rebuilt else 20) + 0.5
    x, values = graph(f, nodes.size)
    dots = part(rebuilt.values) if rebuilt else []
    function(ax, x, part(values), np.append(dots, np.interp(nodes, x, part(values))))
    ax.set(xlabel="$x$", ylabel=label, xlim=(0, nodes.size))
    if not rebuilt:
        return failed(ax, rebuilt, alone=False)
    ax.plot(nodes, dots, "o", color=RED, label="reconstructed")
    ax.legend()


def interpolation(
    ax: Axes, f: pr.KnownFunction, k: int, samples: NDArray, x: NDArray, between: NDArray | Failure
) -> None:
    """Draw Re h_k, its `samples`, and the values `between` them at the points x."""
    fine, values = graph(f, samples.size)
    dots = [] if isinstance(between, Failure) else between.real
    function(ax, fine, ((fine - k - 0.5) * values).real, np.append(samples.real, dots))
    if isinstance(between, Failure):
        failed(ax, between, alone=False)
    else:
        ax.plot(x, dots, "o", ms=2.5, label="interpolated")
    ax.plot(np.arange(samples.size) + 0.5, samples.real, "kx", ms=6, label="samples")
    ax.set(xlabel="$x$", ylabel=f"Re $h_{{{k}}}(x)$", xlim=(0, samples.size))
    ax.legend(loc="upper right")


def errors(
    ax: Axes, x: Sequence[float], draws: Sequence[Sequence], xlabel: str, xscale: str = "linear"
) -> None:
    """Draw the median and middle 80 % of draws[x][draw] = (error of z_p, error of R_p)."""
    ax.set(xlabel=xlabel, ylabel="relative error")
    if not any(draws):
        return failed(ax, Failure("Measuring the errors", "no run gave an estimate of a true pole"))
    levels = [np.percentile(each or [[np.nan] * 2], [10, 50, 90], axis=0) for each in draws]
    low, middle, high = np.stack(levels, axis=2)
    ax.set_xscale(xscale)
    for index, (symbol, style) in enumerate([("z", "o-"), ("R", "s--")]):
        ax.semilogy(x, middle[index], style, label=rf"${symbol}_\mathrm{{p}}$")
        ax.fill_between(x, low[index], high[index], alpha=0.2)
    if not np.isfinite(middle).all():
        missing = np.array(x)[np.isnan(middle[0])]
        ax.plot(missing, np.full(missing.size, np.nanmax(high) * 3), "kx", label="no estimate")
    ax.legend()


def family(
    ax: Axes, members: dict[float, tuple[pr.KnownFunction, Rebuilt | Failure]], count: int
) -> None:
    """Draw the modulus of several functions, each with its rebuilt samples."""
    x = np.linspace(0, count, 100)
    for q, (f, rebuilt) in members.items():
        (line,) = ax.semilogy(x, abs(f(x)), lw=1, label=f"{q}")
        if rebuilt:
            ax.semilogy(
                np.arange(count) + 0.5, abs(rebuilt.values), "o", color=line.get_color(), ms=3
            )
    ax.set(xlabel="$x$", ylabel="$f_1^{(q)}(x)$", xlim=(0, 1.3 * count))
    ax.legend(title="$q$", loc="center right")


def _level(eps: float) -> str:
    return rf"$\varepsilon={power(eps)}$"


def noisy_locations(ax: Axes, f: pr.KnownFunction, runs: dict, shown: int) -> None:
    """Draw Re z_p(n) for each noise level. `runs` has its samples and its estimate."""
    estimates = [estimate for _, estimate in runs.values() if estimate]
    last = max([shown, *(2 * each.location_ranges[0].n_min for each in estimates[:1])])
    for level, (samples, estimate) in runs.items():
        label = _level(level) + ("" if estimate else ": fails")
        ax.plot(pr.location_curve(samples, last).real, lw=1.2, label=label)
    true = steps.truth(f)[0].real
    ax.plot([0, last], [true] * 2, "k--", lw=0.8, label="true")
    ax.set(xlabel="$n$", ylabel=r"Re $z_\mathrm{p}(n)$", xlim=(0, last))
    if estimates:
        limits(ax, 0.92 * true, 1.12 * true)
    else:
        failed(ax, next(iter(runs.values()))[1], alone=False)
    ax.legend(ncols=2, loc="upper right", fontsize=8)


def noisy_sums(ax: Axes, by_level: dict[float, NDArray | Failure]) -> None:
    """Draw the analyticity sum after the pole's removal, for each noise level that has one."""
    curves = {_level(e): M for e, M in by_level.items() if not isinstance(M, Failure)}
    if not curves:
        return sums(ax, next(iter(by_level.values())), [], removed=True)
    sums(
        ax,
        list(curves.values()),
        list(curves),
        removed=True,
        ncols=2,
        loc="lower right",
        fontsize=8,
    )
    early = min(curve[:6][-1] for curve in curves.values())
    limits(ax, early / 1e3, early * 1e5)


def contour(ax: Axes, pieces: dict[str, list[Callable]], point: complex | None = None) -> None:
    """Draw a path from its pieces z(t), 0 <= t <= 1, with the nodes and a marked point."""
    ax.axhline(0, color="0.7", lw=0.6)
    traces = [(name, path(np.linspace(0, 1, 80))) for name in pieces for path in pieces[name]]
    for name, z in traces:
        ax.plot(z.real, z.imag, color=BLUE, label=name)
        if abs(z[-1] - z[0]) > 1:
            arrow = dict(arrowstyle="-|>", color=BLUE, mutation_scale=14)
            ax.annotate("", (z[26].real, z[26].imag), (z[25].real, z[25].imag), arrowprops=arrow)
    radius = round(max(abs(z).max() for _, z in traces))
    x = np.arange(radius + 1) + 0.5
    (nodes,) = ax.plot(x, 0 * x, "x", color=RED, label=r"$N+\frac{1}{2}$")
    if point is not None:
        ax.plot(point.real, point.imag, "ko", label="z'")
        ax.annotate("$z'$", (point.real, point.imag), (5, 3), textcoords="offset points", size=14)
    ax.text(0.75 * radius, 0.75 * radius, r"$\mathcal{C}$", color=BLUE, size=16)
    ax.set(xlabel="Re $z$", ylabel="Im $z$", aspect="equal", xlim=(-1, radius + 2))
    ax.legend(handles=[nodes], loc="lower right")


def phase_portrait(ax: Axes, f: Callable, width: float, height: float) -> None:
    """Colour the box 0 < Re z < width, |Im z| < height by the phase of f."""
    z = np.linspace(1e-3, width, 360) + 1j * np.linspace(-height, height, 200)[:, None]
    extent = 0, width, -height, height
    picture = ax.imshow(
        np.angle(f(z)),
        "twilight",
        vmin=-np.pi,
        vmax=np.pi,
        origin="lower",
        extent=extent,
        aspect="auto",
    )
    bar = ax.figure.colorbar(picture, ax=ax, ticks=[-np.pi, 0, np.pi], label="phase")
    bar.set_ticklabels([r"$-\pi$", "0", r"$\pi$"])
    ax.set(xlabel="Re $z$", ylabel="Im $z$")


def pole_map(
    ax: Axes,
    found: pr.FoundPoles,
    truth: Sequence[complex] = (),
    symbol: str = "z",
    paper: Estimate | None = None,
) -> None:
    """Draw true poles as rings, confirmed ones as dots and candidates as crosses."""
    doubtful = [each.location for each in found.doubtful]
    for points, style, label in (
        (truth, dict(marker="o", ms=11, mfc="none", color="k"), "true"),
        (found.poles, dict(marker="o", ms=5, color=BLUE), "confirmed"),
        (doubtful, dict(marker="x", ms=7, color=RED), "candidate"),
        ([paper.location] if paper else [], dict(marker="+", ms=15, color=GREEN), "paper's"),
    ):
        if len(points):
            ax.plot(np.real(points), np.imag(points), ls="", label=label, **style)
    ax.plot(found.x, 0 * found.x, "|", color="0.6", label="_sample points")
    near = np.array([*truth, *found.poles] or doubtful or [found.x[-1]], complex)
    ax.set(
        xlabel=f"Re ${symbol}$",
        ylabel=f"Im ${symbol}$",
        xlim=(found.x[0] - 0.5, 1.2 * near.real.max() + 2),
    )
    ax.set_ylim(min(near.imag.min(), 0) - 0.5, 1.5 * max(near.imag.max(), 0) + 1.2)
    if len(ax.lines) > 1:
        ax.legend(loc="upper left", ncols=3 - bool(paper), handletextpad=0.3)
