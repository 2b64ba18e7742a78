"""The diagnostic picture of a `find_poles` result. The only module that uses matplotlib."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from numpy.typing import NDArray

if TYPE_CHECKING:
    from ._finder.result import FoundPoles

_BLUE, _RED = "#0072B2", "#D55E00"


def _samples(ax: Axes, found: "FoundPoles") -> None:
    parts = [("Re", np.real, _BLUE, "o"), ("Im", np.imag, _RED, "s")]
    for name, part, color, marker in parts[: 1 + np.iscomplexobj(found.samples)]:
        ax.plot(found.x, part(found.samples), marker, ms=3, color=color, label=f"{name} samples")
        ax.plot(found.x, part(found.fitted), lw=1, color=color, label=f"{name} fit")
    ax.set(xlabel="$x$", ylabel="$f(x)$", title="Samples and fit")


def _residuals(ax: Axes, found: "FoundPoles") -> None:
    ax.plot(found.x, abs(found.samples), "o", ms=3, color=_BLUE, label="samples")
    ax.plot(found.x, abs(found.samples - found.fitted), "x", ms=4, color=_RED, label="misfit")
    ax.plot(found.x, found.noise, color="k", lw=1, label="noise")
    ax.set_yscale("log", nonpositive="mask")
    ax.set(xlabel="$x$", ylabel="modulus", title="Misfit and noise")


def _poles(ax: Axes, found: "FoundPoles") -> None:
    doubtful = np.array([each.location for each in found.doubtful], complex)
    step = found.x[1] - found.x[0]
    ax.plot(found.x, 0 * found.x, "|", color="0.6", label="sample points")
    for points, errors, marker, color, label in (
        (found.poles, found.pole_errors, "*", _BLUE, "confirmed"),
        (doubtful, [each.location_error for each in found.doubtful], "x", _RED, "doubtful"),
    ):
        if points.size:
            ax.plot(points.real, points.imag, marker, ms=9, color=color, label=label)
        for point, error in zip(points, errors, strict=True):
            ax.add_artist(Circle((point.real, point.imag), 2 * error, color=color, alpha=0.2))
    shown = np.concatenate([found.poles, doubtful])
    right = shown.real.max() + 5 * step if shown.size else found.x[-1]
    height = 1.2 * abs(shown.imag).max(initial=0) + 2 * step
    ax.set(xlim=(found.x[0] - step / 2, right), ylim=(-height, height))
    ax.set(xlabel="Re $z$", ylabel="Im $z$", title="Poles, with discs of 2 errors")


def diagnostics(
    found: "FoundPoles", before: NDArray, after: NDArray, axes: Sequence[Axes] | None
) -> Figure:
    """Draw a result and its two analyticity sums into four axes, new ones if none are given."""
    if axes is None:
        figure, axes = plt.subplots(2, 2, figsize=(8.4, 6.2), layout="constrained")
        figure.suptitle(f"Verdict: {found.verdict}")
    panels = np.ravel(np.array(axes, object))
    if panels.size != 4:
        raise ValueError(f"axes must hold four axes, got {panels.size}")
    for draw, ax in zip((_samples, _residuals, _poles), panels, strict=False):
        draw(ax, found)
    ax = panels[3]
    ax.semilogy(before, color=_RED, label="as sampled")
    if found.poles.size:
        ax.semilogy(after, "--", color=_BLUE, label="poles divided out")
    level = after[min(3, after.size - 1)]
    ax.set(xlabel="$m$", ylabel=r"$\sum_{n\leq m}|c_n|^2$", ylim=(level / 100, level * 1e12))
    ax.set_title("Analyticity sum: flat if analytic")
    for ax in panels:
        ax.legend(fontsize=8)
    return cast(Figure, ax.get_figure(root=True))
