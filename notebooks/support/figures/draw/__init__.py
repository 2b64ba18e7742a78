"""The kinds of panel that several notebooks draw. Each function draws into the axes it is given."""

from .analyticity import EARLY_M, noisy_sums, scaled_sums, sums
from .convergence import (
    errors,
    location,
    location_and_residue,
    location_error,
    misses,
    noisy_locations,
    residue,
    residue_error,
)
from .plane import contour, decimals_map, phase_portrait, pole_map
from .real_axis import SHOWN, family, interpolation, reconstruction
from .style import (
    BLUE,
    COLORS,
    GREEN,
    RED,
    failed,
    ink,
    legend_below,
    legend_beside,
    limits,
    ordered_colors,
    power,
    use_style,
)

__all__ = [
    "BLUE",
    "COLORS",
    "EARLY_M",
    "GREEN",
    "RED",
    "SHOWN",
    "contour",
    "decimals_map",
    "errors",
    "failed",
    "family",
    "ink",
    "interpolation",
    "legend_below",
    "legend_beside",
    "limits",
    "location",
    "location_and_residue",
    "location_error",
    "misses",
    "noisy_locations",
    "noisy_sums",
    "ordered_colors",
    "phase_portrait",
    "pole_map",
    "power",
    "reconstruction",
    "residue",
    "residue_error",
    "scaled_sums",
    "sums",
    "use_style",
]
