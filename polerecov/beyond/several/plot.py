"""The picture of an `estimate_poles` result."""

from collections.abc import Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

LABELS = {"real": "Re $z(n)$", "imag": "Im $z(n)$"}


def plateaus(
    ax: Axes | None, part: str, n: NDArray, curves: NDArray, runs: Sequence, poles: NDArray
) -> Axes:
    """Draw one part of each curve, thick over its run of n, and a dotted line at each pole."""
    if part not in LABELS:
        raise ValueError(f'part must be "real" or "imag", got {part!r}')
    ax = ax or plt.subplots()[1]
    ax.set(xlabel="$n$", ylabel=LABELS[part], xscale="log", xlim=(1, n[-1]))
    if not poles.size:
        ax.text(0.5, 0.5, "no pole, so no curve", ha="center", transform=ax.transAxes)
        return ax
    for curve, (first, last) in zip(getattr(curves, part), runs, strict=True):
        (line,) = ax.plot(n, curve, ".", ms=2.5)
        steady = (n >= first) & (n <= last)
        ax.plot(n[steady], curve[steady], lw=6, alpha=0.4, color=line.get_color())
    heights = getattr(poles, part)
    ax.hlines(heights, 1, n[-1], color="k", lw=0.8, ls=":")
    early_move = np.median(abs(np.diff(curves[:, :20])))  # a scale for poles of one height
    margin = max(np.ptp(heights) / 2, 2 * early_move)
    ax.set_ylim(heights.min() - margin, heights.max() + margin)
    return ax
