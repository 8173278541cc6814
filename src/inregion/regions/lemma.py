"""The paper's lemma: size and credibility from the region average u of the slack.

With t = −log λ and y = u S, the lemma reads d log y/d log t = t/u. That slope is nearly constant, so it is
interpolated between the levels and integrated by Euler steps on a fine grid. Everything stays in
logarithms, because S can be far below the smallest double.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import hyp1f1

from inregion.arrays import Array

SUBSTEPS = 48  # Euler steps between neighbouring levels
NUDGE = 1e-6  # of log u, for derivatives


@dataclass(frozen=True)
class Curves:
    """Size and credibility on the fine grid, whose every `SUBSTEPS`-th point is a level."""

    drops: Array
    log_size: Array
    credibility: Array
    log_lambda_crit: float

    def at(self, drop: float) -> Array:
        """log λ, log S and C of one region."""
        position, grid = np.log(max(drop, 1e-300)), np.log(self.drops)
        return np.array(
            [-drop, *(np.interp(position, grid, each) for each in (self.log_size, self.credibility))]
        )

    def drop_at(self, credibility: float) -> float:
        return float(np.interp(credibility, self.credibility, self.drops))


Quantity = Callable[[Curves], Array]
Anchor = float | Array | None


class Lemma:
    """Integrates on one ladder of ascending `drops`.

    `log_anchor` is log y at the last level, or at every level if it is known there. Where it is None,
    S is 1 at the last level, as in the article.
    """

    def __init__(self, drops: Array, u: Array, log_anchor: Anchor) -> None:
        self.drops, self.u, self.log_anchor = drops, u, log_anchor
        position = np.arange(SUBSTEPS * (len(drops) - 1) + 1) / SUBSTEPS
        self.grid = np.interp(position, np.arange(len(drops)), np.log(drops))
        self.cubic = _spline(np.log(drops), np.eye(len(drops)), self.grid)

    def curves(self) -> Curves:
        return self._integrate(self.cubic @ (self.drops / self.u), self.log_anchor)

    def sensitivity(self, quantity: Quantity) -> Array:
        """∂ quantity/∂ log u, (levels, outputs)."""
        slopes, value = self.drops / self.u, quantity(self.curves())
        nudged = slopes * (1 - NUDGE * np.eye(len(slopes)))
        return (
            np.array([quantity(self._integrate(self.cubic @ row, self.log_anchor)) - value for row in nudged])
            / NUDGE
        )

    def estimate(self, quantity: Quantity, u_se: Array, log_anchor_se: float) -> tuple[Array, Array]:
        """A quantity and its standard error, from sampling, the anchor, interpolation and the Euler steps."""
        slopes = self.drops / self.u
        value = quantity(self.curves())
        if np.isnan(u_se).any():
            return value, np.full_like(value, np.nan)
        variance = (u_se / self.u) ** 2 @ self.sensitivity(quantity) ** 2
        if self.log_anchor is not None:
            shifted = self._integrate(self.cubic @ slopes, self.log_anchor + log_anchor_se)
            variance += (quantity(shifted) - value) ** 2
        return value, np.sqrt(variance + self.numerical_variance(quantity))

    def shifts(self, quantity: Quantity, u_shifts: Array, anchor_shifts: Array) -> Array:
        """How far a quantity moves, (sources, outputs), under errors that move all levels together."""
        moved = [
            quantity(
                self._integrate(self.cubic @ (self.drops / (self.u + by_u)), self.log_anchor + by_anchor)
            )
            for by_u, by_anchor in zip(u_shifts, anchor_shifts, strict=True)
        ]
        return np.array(moved) - quantity(self.curves())

    def numerical_variance(self, quantity: Quantity) -> Array:
        slopes, value = self.drops / self.u, quantity(self.curves())
        # Interpolating in the levels' numbers is as good a guess as in log t; their difference is the doubt.
        numbers = np.arange(len(slopes), dtype=float)
        other = _spline(numbers, slopes, self.cubic @ numbers)
        variance = (quantity(self._integrate(other, self.log_anchor)) - value) ** 2
        return variance + (quantity(self._integrate(self.cubic @ slopes, self.log_anchor, 2)) - value) ** 2

    def _integrate(self, slopes: Array, log_anchor: Anchor, stride: int = 1) -> Curves:
        grid, slopes = self.grid[::stride], slopes[::stride].clip(min=1e-3)
        drops, steps = np.exp(grid), np.diff(grid)
        log_y = np.concatenate([[0], np.cumsum(steps * (slopes[1:] + slopes[:-1]) / 2)])
        anchors = np.atleast_1d(np.log(drops[-1] / slopes[-1]) if log_anchor is None else log_anchor)
        anchored = np.arange(0, len(grid), SUBSTEPS // stride)[-len(anchors) :]
        log_y += np.interp(grid, grid[anchored], anchors - log_y[anchored])
        log_size = log_y + np.log(slopes) - grid

        # By parts, the posterior mass of a region is λ (S + y) + ∫ λ y dt.
        integrand = log_y - drops + grid
        pieces = np.logaddexp(integrand[1:], integrand[:-1]) + np.log(steps / 2)
        below = integrand[0] + np.log(hyp1f1(1, slopes[0] + 2, drops[0]) / (slopes[0] + 1))
        inner = np.logaddexp.accumulate(np.concatenate([[below], pieces]))
        log_mass = np.logaddexp(inner, np.logaddexp(log_size, log_y) - drops)
        credibility = np.maximum.accumulate(np.exp(log_mass - log_mass[-1])).clip(max=1)
        if stride > 1:
            log_size, credibility = (np.interp(self.grid, grid, each) for each in (log_size, credibility))
        return Curves(np.exp(self.grid), log_size.clip(max=0), credibility, float(log_mass[-1]))


def _spline(nodes: Array, values: Array, places: Array) -> Array:
    """The not-a-knot cubic through values (nodes, ...). Importing SciPy's takes longer than most jobs do."""
    widths, count = np.diff(nodes), len(nodes)
    differences = np.diff(np.eye(count), axis=0) / widths[:, None]
    # Equations for the second derivatives: the slope is smooth at every inner node, and the third
    # derivative at the two outermost of them.
    smooth = (
        np.diag(2 * (np.append(widths, 0) + np.append(0, widths))) + np.diag(widths, 1) + np.diag(widths, -1)
    )
    smooth[[0, -1]] = np.diff(differences, axis=0)[[0, -1]]
    bends = np.linalg.solve(smooth, np.pad(6 * np.diff(differences, axis=0), ((1, 1), (0, 0))) @ values)
    left = (np.searchsorted(nodes, places) - 1).clip(0, count - 2)
    width = widths[left]
    after = (places - nodes[left]) / width
    return sum(
        share * values[node].T + (share**3 - share) * width**2 / 6 * bends[node].T
        for share, node in ((1 - after, left), (after, left + 1))
    ).T  # type: ignore[union-attr]
