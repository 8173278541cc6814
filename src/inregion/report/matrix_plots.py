"""The plots of the matrices that describe a state, or a process."""

from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from inregion.arrays import Array
from inregion.report.answer import is_complete
from inregion.report.facts import Facts
from inregion.report.heat_map import heat_map
from inregion.report.matrix import is_shown, largest_in_blocks, short_level_names, shown_parts

Panels = dict[str, Callable[[Axes], None]]

MOST_CELLS = 32  # along an edge of a density matrix; a single element among more would be too small to see


def state_panels(facts: Facts) -> Panels:
    if not is_shown(facts):
        return {}
    names = short_level_names(facts)
    block = -(-len(names) // MOST_CELLS)
    real, imaginary = parts = largest_in_blocks(shown_parts(facts), block)
    aside = f", the largest in each {block} × {block} block" * (block > 1)
    matrices = {"real": (real, f"Re ρ{aside}"), "imag": (imaginary, f"Im ρ{aside}")}
    return _on_one_scale(matrices, names[::block], _largest(parts))


def process_panels(facts: Facts) -> Panels:
    """Those of the ML process, as far as the counts determine it, each followed by that of the gate."""
    names, ptm = facts["process"]["operators"], facts["ptm"]
    measured = np.array(ptm["ml"], float)
    if not is_complete(facts):
        measured[np.isnan(np.array(ptm["estimate"], float))] = np.nan
    transfer = {"ptm": (measured, "Transfer matrix of the ML process")}
    if ptm["target"]:
        transfer["ptm_gate"] = np.array(ptm["target"]), "Transfer matrix of the ideal gate"
    panels = _on_one_scale(transfer, names, _largest([1, *(_largest(each) for each, _ in transfer.values())]))
    if ptm["target"]:
        difference = measured - ptm["target"]
        panels |= _on_one_scale(
            {"ptm_difference": (difference, "ML process − ideal gate")}, names, _largest(difference)
        )
    if not is_complete(facts):
        return panels
    chi = {
        f"chi_{part}{suffix}": (np.array(facts["chi"][part][key]), f"{title} χ{whose}")
        for part, title in (("real", "Re"), ("imag", "Im"))
        for key, suffix, whose in (
            ("ml", "", " of the ML process"),
            ("target", "_gate", " of the ideal gate"),
        )
        if facts["chi"][part][key]
    }
    return panels | _on_one_scale(chi, names, _largest([each for each, _ in chi.values()]))


def _on_one_scale(matrices: dict[str, tuple[Array, str]], names: list[str], limit: float) -> Panels:
    return {
        name: partial(heat_map, values, names, limit, title) for name, (values, title) in matrices.items()
    }


def _largest(values: Array | list) -> float:
    return float(np.abs(np.nan_to_num(values)).max().round(9)) or 1
