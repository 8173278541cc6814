"""Region averages at any level, from averages at a few temperatures.

Z(β) = ⟨e^{−βΔ}⟩ is the Laplace transform of the prior's density of Δ, and d log Z/dβ = −⟨Δ⟩_β. The saddle
point inverts it: at t = ⟨Δ⟩_β the density is Z e^{βt}/√(2π Var_β Δ). Integrating that gives S, and once more
y = u S. Weighting the prior by a distance multiplies Z by the distance's mean, and S by the capacity.

All is written in x = log(β + β₀) and κ = (β + β₀)⟨Δ⟩_β, which is constant if Δ is gamma distributed.
"""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import make_interp_spline

from inregion.arrays import Array

FINENESS = 0.1  # the grid's step, in standard deviations of Δ
LEAST_VARIANCE = 1e-3  # of the gamma distribution's; only a curve that has not converged comes near it


@dataclass(frozen=True)
class Levels:
    u: Array
    log_anchor: Array  # log(u S)
    capacities: Array  # (levels, distances)


class SaddlePoint:
    """For means (temperatures, 1 + distances) of Δ and of any distances, at ascending `betas`."""

    def __init__(self, betas: Array, offset: float, mean_drops: Array, degree: int = 5) -> None:
        """`mean_drops` only sizes the grid, which then serves all means near them."""
        self.offset, self.nodes = offset, np.log(betas + offset)
        kappas = (betas + offset) * mean_drops
        low, high = self.nodes[[0, -1]] + np.array([-1, 1]) * np.log1p(8 / np.sqrt(kappas[[0, -1]]))
        self.step = min(0.01, FINENESS / np.sqrt(kappas.max()))
        # From cold to hot, which is by ascending t, with the prior on a point of the grid.
        colder, hotter = (
            int(np.ceil(each / self.step)) for each in (high - np.log(offset), np.log(offset) - low)
        )
        self.prior_at = colder
        self.grid = np.log(offset) + self.step * np.arange(colder, -max(hotter, 1) - 1, -1)
        spline = make_interp_spline(self.nodes, np.eye(len(betas)), degree)
        inside = self.grid.clip(self.nodes[0], self.nodes[-1])  # straight lines continue it
        beyond, self.slope = (self.grid - inside)[:, None], spline(inside, 1)
        self.value, self.bend = spline(inside) + beyond * self.slope, spline(inside, 2) * (beyond == 0)
        self.slope_at_nodes = spline(self.nodes, 1)

    def variances(self, mean_drops: Array, errors: Array) -> tuple[Array, Array]:
        """Var Δ = −d⟨Δ⟩/dβ at each temperature as the curve has it, and its error from the means' own."""
        scale = mean_drops / np.exp(self.nodes)
        values = 1 - self.slope_at_nodes @ self._log_kappas(mean_drops)
        return scale * values, scale * np.linalg.norm(self.slope_at_nodes * errors / mean_drops, axis=1)

    def levels(self, means: Array, drops: Array, stirling: float = 1.0) -> Levels:
        """`stirling` multiplies the term by which the saddle point overstates a gamma density."""
        log_kappas = self._log_kappas(means[:, 0])
        kappa = np.exp(self.value @ log_kappas)
        rise = kappa * (self.slope @ log_kappas)
        log_z = np.concatenate([[0], np.cumsum(kappa[1:] + kappa[:-1]) * self.step / 2])
        log_z -= log_z[self.prior_at]

        def log_sizes(log_z: Array, kappa: Array, rise: Array) -> tuple[Array, Array, Array]:
            """log t, log S and log |dt/dx| along the grid."""
            variance = np.maximum(kappa - rise, LEAST_VARIANCE * kappa)  # of (β + β₀) Δ
            exponent = log_z + kappa * -np.expm1(np.log(self.offset) - self.grid)
            log_density = (
                exponent + np.log(variance / (2 * np.pi)) / 2 - stirling * variance / (12 * kappa**2)
            )
            log_drops = np.maximum.accumulate(np.log(kappa) - self.grid)
            return log_drops, self._log_integral(log_density), np.log(variance) - self.grid

        log_drops, log_size, log_speed = log_sizes(log_z, kappa, rise)
        wanted = np.log(drops)
        log_anchor = np.interp(wanted, log_drops, self._log_integral(log_size + log_speed))
        log_size = np.interp(wanted, log_drops, log_size)
        capacities = np.empty((len(drops), means.shape[1] - 1))
        for column, logs in enumerate(np.log(means[:, 1:]).T):
            weighted_kappa = np.maximum(kappa - self.slope @ logs, kappa / 10)
            weighted = log_sizes(log_z + self.value @ logs, weighted_kappa, rise - self.bend @ logs)
            capacities[:, column] = np.exp(np.interp(wanted, *weighted[:2]) - log_size)
        return Levels(np.exp(log_anchor - log_size), log_anchor, capacities)

    def _log_kappas(self, mean_drops: Array) -> Array:
        return self.nodes + np.log(mean_drops)

    def _log_integral(self, logs: Array) -> Array:
        """The running integral of exp(logs), exact for an exponential, which also continues it backwards."""
        rises = np.abs(np.diff(logs)).clip(min=1e-12)
        pieces = np.maximum(logs[1:], logs[:-1]) + np.log(-np.expm1(-rises) / rises)
        return np.logaddexp.accumulate(np.concatenate([[logs[0] - np.log(rises[0])], pieces])) + np.log(
            self.step
        )
