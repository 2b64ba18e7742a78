"""Panels of the complex plane: a contour, a phase portrait, a map of poles."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

import polerecov as pr

from ..steps import Estimate
from .style import BLUE, GREEN, RED, ink


def contour(ax: Axes, pieces: dict[str, list[Callable]], point: complex | None = None) -> None:
    """Draw a path from its pieces z(t), 0 <= t <= 1, with the nodes and a marked point."""
    ax.axhline(0, color="0.7", lw=0.6)
    t = np.linspace(0, 1, 80)
    traces = [(name, path(t)) for name in pieces for path in pieces[name]]
    for name, z in traces:
        ax.plot(z.real, z.imag, color=BLUE, label=name)
        if abs(z[-1] - z[0]) > 1:
            arrow = dict(arrowstyle="-|>", color=BLUE, mutation_scale=14)
            tail, head = z[t.size // 3 - 1], z[t.size // 3]
            ax.annotate("", (head.real, head.imag), (tail.real, tail.imag), arrowprops=arrow)
    radius = round(max(abs(z).max() for _, z in traces))
    x = np.arange(radius + 1) + 0.5
    (nodes,) = ax.plot(x, np.zeros_like(x), "x", color=RED, label=r"$N+\frac{1}{2}$")
    if point is not None:
        ax.plot(point.real, point.imag, "o", color=ink(), label="z'")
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
        interpolation="nearest",  # a mean of -pi and pi would draw a line where the phase wraps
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
        (truth, dict(marker="o", ms=11, mfc="none", color=ink()), "true"),
        (found.poles, dict(marker="o", ms=5, color=BLUE), "confirmed"),
        (doubtful, dict(marker="x", ms=7, color=RED), "candidate"),
        ([paper.location] if paper else [], dict(marker="+", ms=15, color=GREEN), "paper's"),
    ):
        if len(points):
            ax.plot(np.real(points), np.imag(points), ls="", label=label, **style)
    ax.plot(found.x, np.zeros_like(found.x), "|", color="0.6", label="_sample points")
    near = np.array([*truth, *found.poles], complex)
    if not near.size:
        near = np.array(doubtful if doubtful else [found.x[-1]], complex)
    ax.set(
        xlabel=f"Re ${symbol}$",
        ylabel=f"Im ${symbol}$",
        xlim=(found.x[0] - 0.5, 1.2 * near.real.max() + 2),
    )
    ax.set_ylim(min(near.imag.min(), 0) - 0.5, 1.5 * max(near.imag.max(), 0) + 1.2)
    if len(ax.lines) > 1:
        ax.legend(loc="upper left", ncols=2 if paper else 3, handletextpad=0.3)


def decimals_map(
    ax: Axes, real: Sequence, imag: Sequence, decimals: NDArray, most: float, title: str
) -> None:
    """Colour each place of the pole by its correct `decimals`, on a scale from 0 to `most`."""
    mesh = ax.pcolormesh(real, imag, decimals, shading="nearest", vmin=0, vmax=max(most, 1))
    ax.figure.colorbar(mesh, ax=ax, label="correct decimals")
    ax.set(xlabel=r"Re $z_\mathrm{p}$", ylabel=r"Im $z_\mathrm{p}$", title=title)
