"""The page's plots. Each is one column wide, so that they can be stacked in a narrow window."""

import base64
import io
from collections.abc import Callable

import matplotlib
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from inregion.figures.style import BLACK, BLUE, COLUMN, GREEN, GREY, RED, paper_style
from inregion.states.distances import DISTANCES
from inregion.storage.variables import complex_values

MOST_VECTOR_MARKS = 1000  # more than these are drawn as pixels, to keep the page small
LARGEST_NUMBERED, LARGEST_LABELLED = 4, 8  # dimensions up to which cells show values, and ticks show bits


def plots(result: xr.Dataset) -> dict[str, str]:
    """SVG images as data addresses, by name."""
    panels: dict[str, Callable[[Axes, xr.Dataset], None]] = {
        "real": lambda axes, result: _matrix(axes, result, "real", "Re ρ"),
        "imag": lambda axes, result: _matrix(axes, result, "imag", "Im ρ"),
        "size": _size,
        "credibility": _credibility,
        "residuals": _residuals,
    }
    if result["capacity_hs"].notnull().all():
        panels["capacities"] = _capacities
    # Fixed margins take half the time of a computed layout; the salt makes the page reproducible.
    with (
        paper_style(),
        matplotlib.rc_context({"figure.constrained_layout.use": False, "svg.hashsalt": "inregion"}),
    ):
        return {name: _drawn(draw, result) for name, draw in panels.items()}


def level_names(dimension: int) -> list[str]:
    """Bit strings for qubits, and numbers otherwise."""
    qubits = dimension.bit_length() - 1
    return [f"{level:0{qubits}b}" if dimension == 2**qubits else str(level) for level in range(dimension)]


def _drawn(draw: Callable[[Axes, xr.Dataset], None], result: xr.Dataset) -> str:
    figure = Figure((COLUMN, 2.6))
    draw(figure.add_axes((0.18, 0.16, 0.78, 0.76)), result)
    image = io.BytesIO()
    figure.savefig(image, format="svg", dpi=200, metadata={"Date": None, "Creator": None})
    return f"data:image/svg+xml;base64,{base64.b64encode(image.getvalue()).decode()}"


def _matrix(axes: Axes, result: xr.Dataset, part: str, title: str) -> None:
    values, limit = result[f"rho_ml_{part}"].values, np.abs(complex_values(result, "rho_ml")).max()
    axes.set_position((0.1, 0.1, 0.7, 0.8))
    image = axes.imshow(values, cmap="RdBu", vmin=-limit, vmax=limit, interpolation="none")
    axes.figure.colorbar(image, axes.inset_axes((1.06, 0, 0.05, 1)), ticks=MaxNLocator(5, symmetric=True))
    ticks = range(0, len(values), 1 if len(values) <= LARGEST_LABELLED else -(-len(values) // 4))
    names = level_names(len(values))[:: ticks.step]
    axes.set(title=title, xticks=ticks, xticklabels=names, yticks=ticks, yticklabels=names)
    axes.tick_params(length=0)
    if len(values) <= LARGEST_NUMBERED:
        for (row, column), value in np.ndenumerate(values):
            colour = "white" if abs(value) > 0.6 * limit else BLACK
            text = f"{value:z.3f}".replace("-", "−")
            axes.text(column, row, text, ha="center", va="center", color=colour, size=8)


def _size(axes: Axes, result: xr.Dataset) -> None:
    _curve(axes, result, "log_size", BLUE)
    _mark_regions(axes, result, "ln S")


def _credibility(axes: Axes, result: xr.Dataset) -> None:
    _curve(axes, result, "credibility", BLUE)
    _mark_regions(axes, result, "credibility C")


def _capacities(axes: Axes, result: xr.Dataset) -> None:
    for (key, name), colour, marker in zip(DISTANCES.items(), (BLUE, RED, GREEN), "os^", strict=True):
        _curve(axes, result, f"capacity_{key}", colour, marker, name)
    axes.set_yscale("log")
    axes.yaxis.set(major_formatter=FuncFormatter(_plainly), minor_locator=NullLocator())
    low, high = axes.get_ylim()
    axes.set_ylim(low / max(3, (high / low) ** 0.2), high)  # room for the legend, and for a tick
    axes.legend(loc="lower center", ncols=3, columnspacing=0.8, handletextpad=0.3, handlelength=1.4).set(
        frame_on=True
    )
    _mark_regions(axes, result, "capacity")


def _curve(
    axes: Axes, result: xr.Dataset, name: str, colour: str, marker: str = "o", label: str = ""
) -> None:
    """Up to the first level well beyond both marked regions. A closed form gets no markers."""
    drops = -result["log_lambda"].values
    shown = slice(np.searchsorted(drops, 1.3 * max(_marked_drops(result))) + 1)
    drops, values, errors = drops[shown], result[name].values[shown], result[f"{name}_se"].values[shown]
    marker = marker if np.isfinite(errors).all() else ""
    axes.plot(drops, values, color=colour, marker=marker, markersize=2, label=label)
    axes.vlines(drops, values - errors, values + errors, color=colour)


def _marked_drops(result: xr.Dataset) -> tuple[float, float]:
    return -result["region_log_lambda"].item(), -result["log_lambda_crit"].item()


def _mark_regions(axes: Axes, result: xr.Dataset, label: str) -> None:
    for drop, style in zip(_marked_drops(result), ("--", ":"), strict=True):
        axes.axvline(drop, color=GREY, linestyle=style)
    axes.set(xscale="log", xlabel="−ln λ", ylabel=label)
    low, high = axes.get_xlim()
    ticks = LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,))
    axes.xaxis.set(major_locator=ticks, major_formatter=FuncFormatter(_plainly), minor_locator=NullLocator())


def _plainly(value: float, position: int) -> str:
    return f"{value:g}".replace("e-0", "e-").replace("-", "−")


def _residuals(axes: Axes, result: xr.Dataset) -> None:
    counts, means = result["counts"].values, result["counts_ml"].values
    # Freeman and Tukey's form has about unit variance even where the mean count is small.
    residuals = np.sqrt(counts) + np.sqrt(counts + 1) - np.sqrt(4 * means + 1)
    many = len(counts) > MOST_VECTOR_MARKS
    axes.axhspan(-2, 2, color=GREY, alpha=0.15, linewidth=0)
    axes.plot(
        np.arange(1, len(counts) + 1),
        residuals,
        "o",
        color=BLUE,
        markersize=0.4 if many else 2.5,
        rasterized=many,
    )
    limit = max(3.5, 1.1 * np.abs(residuals).max())
    axes.set(xlabel="outcome", ylabel="residual, in units of shot noise", ylim=(-limit, limit))
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
