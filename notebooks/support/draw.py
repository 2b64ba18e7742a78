"""The house style, and the kinds of panel that several figures have."""

import logging
from collections.abc import Callable, Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

import polerecov as pr

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
COLORS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
BLUE, RED, GREEN = COLORS[:3]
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


def sums(
    ax: Axes, curves: Sequence[NDArray], labels: Sequence[str], *, removed: bool = False
) -> None:
    """Draw analyticity sums against m; `removed` says that a pole's term was subtracted."""
    colors = COLORS if len(curves) <= 7 else plt.cm.viridis(np.linspace(0, 0.9, len(curves)))
    for curve, label, color in zip(curves, labels, colors, strict=False):
        ax.semilogy(curve, label=label, color=color)
    symbol = r"$\hat M_k^{(\mathrm{p})}(m)$" if removed else r"$\overline{M}_k(m)$"
    ax.set(xlabel="$m$", ylabel=symbol, xlim=(0, len(curves[0]) - 1))
    ax.legend(ncols=1 if len(curves) < 5 else 2)


def settling(
    ax: Axes, curve: NDArray, mean: float, span: tuple[int, int], label: str, color: str = BLUE
) -> None:
    """Draw a real curve against n, with its mean drawn thick over the range of convergence."""
    ax.plot(span, [mean, mean], color=color, lw=7, alpha=0.25, solid_capstyle="butt")
    ax.plot(curve, ".-", color=color, lw=0.8, ms=2.5, label=label)
    ax.set(xlabel="$n$", xlim=(0, len(curve) - 1))
    ax.set_ylabel(label, color=color)


def parts(
    ax: Axes, curve: NDArray, mean: complex, spans: Sequence[tuple[int, int]], symbol: str
) -> None:
    """Draw the real part of a curve on the left scale, and its imaginary part on the right."""
    for axis, name, part, span, color, height in (
        (ax, "Re", np.real, spans[0], BLUE, 0.7),
        (ax.twinx(), "Im", np.imag, spans[1], RED, 0.3),
    ):
        settling(axis, part(curve), part(mean), span, f"{name} ${symbol}(n)$", color)
        reach = max(abs(part(mean)), 0.01 * abs(mean))
        axis.set_ylim(part(mean) - height * reach, part(mean) + (1 - height) * reach)


def reconstruction(
    ax: Axes, f: Callable, rebuilt: NDArray, label: str, part: Callable = np.real
) -> None:
    """Draw one part of f as a line, and of its reconstructed samples as dots."""
    x = np.arange(0.0037, len(rebuilt), 0.02)
    values, nodes = part(f(x)), np.arange(len(rebuilt)) + 0.5
    dots = np.concatenate([part(rebuilt), part(f(nodes))])
    # Show a finite peak whole, but cut off a pole on the axis.
    margin = np.inf if np.ptp(values) < 6 * np.ptp(dots) else 0.6 * np.ptp(dots)
    low, high = max(values.min(), dots.min() - margin), min(values.max(), dots.max() + margin)
    ax.plot(x, np.where((low <= values) & (values <= high), values, np.nan), label="function")
    ax.plot(nodes, part(rebuilt), "o", color=RED, label="reconstructed")
    ax.set(xlabel="$x$", ylabel=label, xlim=(0, len(rebuilt)))
    ax.legend()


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
    ax: Axes, found: pr.FoundPoles, truth: Sequence[complex] = (), symbol: str = "z"
) -> None:
    """Draw true poles as rings, confirmed ones as dots and doubtful ones as crosses."""
    doubtful = [each.location for each in found.doubtful]
    for points, style, label in (
        (truth, dict(marker="o", ms=11, mfc="none", color="k"), "true"),
        (found.poles, dict(marker="o", ms=5, color=BLUE), "confirmed"),
        (doubtful, dict(marker="x", ms=7, color=RED), "doubtful"),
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
    ax.legend(loc="upper left", ncols=3, handletextpad=0.3)
