"""What either route says about one pole."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# A neighbour whose residue is this much smaller renders noise or a glitch. It is no part of the
# same singularity, so it does not count for the spacing.
NEGLIGIBLE_RESIDUE = 0.02


class Proposal(NamedTuple):
    """A pole that one route found, in the record's units.

    `values` holds the location and then the Laurent coefficients, the residue first, and
    `errors` their errors.

    Anything that is spread out, be it a cut or a cluster, multiplies a pole's term by
    1 + moment / (z - p)^2 + ..., where the moment is the variance of its positions. `moment`
    is the modulus that was measured, and `moment_error` its error. `spacing` is the distance
    to the next singularity.

    A branch point has a power of z - p that is no whole number. `departure` is the measured
    distance of the power from the pole's order.

    `formal_evidence` is what `evidence` would be if the fit's model were beyond doubt. `disputed`
    marks a pole of partial waves that only the fit has.
    """

    values: NDArray
    errors: NDArray
    moment: float
    moment_error: float
    spacing: float
    departure: float = 0.0
    departure_error: float = 0.0
    formal_evidence: float = 0.0
    disputed: bool = False

    @property
    def location(self) -> complex:
        return complex(self.values[0])

    @property
    def evidence(self) -> float:
        """By how many errors the pole's leading coefficient differs from zero."""
        return abs(self.values[-1]) / self.errors[-1]

    @property
    def order(self) -> int:
        return self.values.size - 1

    def term(self, z: NDArray) -> NDArray:
        """Return the sum of the pole's Laurent terms at the points z."""
        return (z[:, None] - self.location) ** -np.arange(1, self.order + 1) @ self.values[1:]

    def peak(self, z: NDArray) -> float:
        """Return the largest modulus of those terms."""
        return abs(self.term(z)).max()
