"""The plot of the residuals."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from inregion.arrays import Array
from inregion.estimation.fit import residuals
from inregion.plotting.style import BLUE, GREY, RED

NAMES = ("outcome_input", "outcome_basis", "outcome_name")  # the variables that label it
MOST_NAMES, LETTERS_ACROSS = 18, 32  # of outcomes or bases, along the axis of the residuals
MOST_MARKS, GROUPS = 2000, 100  # more residuals than the first are drawn as so many groups


def draw_residuals(result: xr.Dataset, axes: Axes) -> None:
    order = _order(result)
    found = residuals(result["counts"].values, result["counts_ml"].values)[order]
    axes.axhspan(-2, 2, color=GREY, alpha=0.15, linewidth=0)
    if len(found) <= MOST_MARKS:
        size = 2.5 if len(found) <= 300 else 1
        axes.plot(np.arange(1, len(found) + 1), found, "o", color=BLUE, markersize=size)
    else:
        _grouped_residuals(axes, found)
    limit = max(3.5, 1.1 * np.abs(found).max())
    axes.set(xlabel="outcome", ylabel="residual, in units of shot noise", ylim=(-limit, limit))
    axes.xaxis.set(major_locator=MaxNLocator(4, integer=True), major_formatter=StrMethodFormatter("{x:,.0f}"))
    if "outcome_name" in result:
        _name_groups(
            axes, *_groups(*(result[name].values[order] if name in result else None for name in NAMES))
        )
        worst = int(np.argmax(order == result["worst_outcome"].values[0]))
        axes.plot(worst + 1, found[worst], "o", color=RED)
        axes.set_title(f"Largest, in red: {result['worst_name'].values[0]}")


def _order(result: xr.Dataset) -> Array:
    """That of the file, but with the outcomes of each input together."""
    if "outcome_input" not in result:
        return np.arange(result["counts"].size)
    _, firsts, numbers = np.unique(result["outcome_input"].values, return_index=True, return_inverse=True)
    return np.argsort(firsts[numbers], kind="stable")


def _groups(inputs: Array | None, bases: Any, names: Any) -> tuple[Array, str]:
    """The tick of each outcome, and the title of the axis. The outcomes of a basis or an input share one."""
    if inputs is not None:
        both = np.array([f"{given} {basis}".strip() for given, basis in zip(inputs, bases, strict=True)])
        return (
            (both, "input and basis")
            if any(bases) and len(_starts(both)) <= MOST_NAMES
            else (inputs, "input")
        )
    starts = _starts(bases)
    if len(starts) == 1:
        return names, "outcome"
    is_alike = set(names[starts]) == {names[0]} and set(names[starts - 1]) == {names[-1]}
    return bases, f"outcomes {names[0]} to {names[-1]} in each" if is_alike else "outcome"


def _starts(groups: Array) -> Array:
    return np.flatnonzero(np.append(True, groups[1:] != groups[:-1]))


def _name_groups(axes: Axes, groups: Array, title: str) -> None:
    starts = _starts(groups)
    axes.set_xlabel(title)
    if len(starts) <= min(MOST_NAMES, len(groups) - 1):
        lines: Any = {"color": GREY, "linewidth": 0.3, "transform": axes.get_xaxis_transform()}
        axes.vlines(starts[1:] + 0.5, 0, 1, **lines)
    middles = (starts + np.append(starts[1:], len(groups)) + 1) / 2
    shown = slice(None, None, -(-len(starts) // MOST_NAMES))
    labels = groups[starts][shown]
    is_crowded = len(labels) * (max(map(len, labels)) + 1) > LETTERS_ACROSS
    axes.set_xticks(middles[shown], labels, rotation=90 * is_crowded)
    axes.set_xlim(0.5, len(groups) + 0.5)
    axes.tick_params("x", length=2.5 * (len(labels) < len(starts)), pad=3)
    if is_crowded:
        room = min(0.036 * max(map(len, labels)) + 0.11, 0.33)
        axes.set_position((0.18, room, 0.78, 0.92 - room))


def _grouped_residuals(axes: Axes, found: Array) -> None:
    groups = np.array_split(found, GROUPS)
    lowest, low, high, highest = np.transpose([np.quantile(each, (0, 0.025, 0.975, 1)) for each in groups])
    middles = (np.arange(GROUPS) + 0.5) * len(found) / GROUPS
    axes.vlines(middles, low, high, color=BLUE)
    axes.plot(np.tile(middles, 2), np.append(lowest, highest), "o", color=BLUE, markersize=1)
    axes.set_title(f"The middle 95% and the extremes of {GROUPS} groups")
