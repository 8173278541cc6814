"""The paper's large-N forms in a figure. Where one does not apply, it is drawn as such and named so."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from inregion.errors import InputError
from inregion.paper.figures.labels import Case
from inregion.paper.theory.validity import applies
from inregion.plotting.style import BLACK

MODELS = {"A": "ellipsoid", "B": "cap"}
VOID: dict[str, Any] = {"linestyle": (0, (1, 1.6)), "alpha": 0.6}


def require_theory(cases: Sequence[Case]) -> None:
    for case in cases:
        if reason := case["theory"].attrs.get("left_out"):
            name = case["region"].attrs["experiment"]
            raise InputError(f"{name} has no closed forms, so take it out of `figures`. {reason}")


def draw_theory(axes: Axes, theory: xr.Dataset, x: str, y: str, factor: float = 1, **pen: Any) -> None:
    """The variable `y`, magnified by `factor`, against the variable `x`."""
    points = np.column_stack([theory[x], factor * theory[y].values])
    count = int(applies(theory).sum())  # the regions grow along the curve
    if count:
        axes.plot(*points[:count].T, **pen)
    if count < len(points):
        axes.plot(*points[max(count - 1, 0) :].T, **pen | VOID)


def theory_keys(
    cases: Sequence[Case], shown: Sequence[xr.Dataset], linestyle: Literal["-", "--"]
) -> list[Line2D]:
    """The legend's entries for the parts of the closed forms that are `shown`."""
    keys = [Line2D([], [], color=BLACK, linestyle=linestyle, label=theory_label(cases))]
    if not all(applies(each).all() for each in shown):
        label = "the same where it does not apply (cut region or small $N$)"
        keys.append(Line2D([], [], color=BLACK, label=label, **VOID))
    return keys


def theory_label(cases: Sequence[Case]) -> str:
    theories = [case["theory"] for case in cases]
    label = f"large-$N$ {' or '.join(MODELS[kind] for kind in sorted({x.attrs['case'] for x in theories}))}"
    # Files of formats 1 and 2 do not say where the ellipsoid meets the boundary.
    if any(each.attrs["case"] == "A" and "clear_credibility" not in each for each in theories):
        label += " (an ellipsoid applies only if it clears the boundary)"
    beside_another = any(case["region"].attrs["prior"] != "uniform" for case in cases)
    return label + (", for the uniform prior" if beside_another else "")
