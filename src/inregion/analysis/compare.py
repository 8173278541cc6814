"""`inregion.compare`: whether a change in the experiment changed the numbers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from threadpoolctl import threadpool_limits

from inregion.analysis.examination import Examination, examine, warn_the_caller
from inregion.analysis.question import question
from inregion.data.model import CountData
from inregion.error_bars.bars import MOVED, ErrorBar
from inregion.error_bars.dataset import quantity_table
from inregion.error_bars.difference import Difference, calibration_counts, share_calibration
from inregion.errors import InputError
from inregion.estimation.estimate import estimate
from inregion.estimation.problem import Problem
from inregion.readers.load import load
from inregion.regions.lookup import check_credibility
from inregion.report.comparison import SOURCES, comparison_facts, sentence
from inregion.report.printable import printable
from inregion.settings import DEFAULT_CREDIBILITY, Settings
from inregion.storage.netcdf import stamped
from inregion.storage.variables import variable

SAME_COUNTS = "The two sources hold the same counts, but the errors are those of two separate experiments."
WAS_MOVED = "Its estimate fell outside the possible range and was moved to its end."
NOT_MOVED = "The difference is taken before that move, because the shared calibration shifts both alike."


def compare(
    a: Any,
    b: Any,
    *,
    target: Any = None,
    gate: Any = None,
    observables: Any = None,
    quantities: Any = None,
    cut: Any = None,
    credibility: float = DEFAULT_CREDIBILITY,
    seed: int = Settings.seed,
) -> xr.Dataset:
    """The difference b − a of each quantity between two separate experiments on one system.

    The numbers are `estimate`, `error`, `lower` and `upper`, along `quantity`, and the attribute `sentence`
    puts them into words. An interval that leaves out zero shows a change.

    a, b: what `inregion.load` returns, or anything that it takes. A readout calibration that has the same
        counts in both is taken as one, so that most of its noise cancels.

    The keywords are those of `inregion.certify`, and so are the warnings.
    """
    Settings(seed=seed)  # which checks it
    check_credibility(credibility)
    both = [load(source, process=gate is not None) for source in (a, b)]
    _check_systems(*both)
    asked = [
        question(
            each.space, target=target, gate=gate, observables=observables, quantities=quantities, cut=cut
        )
        for each in both
    ]
    with threadpool_limits(1):  # BLAS in several threads would change the last digits
        examined = [examine(Problem(each, estimate(each)), seed) for each in both]
        bars = [list(map(one.bars.of, own.quantities)) for one, own in zip(examined, asked, strict=True)]
    shared, pairs = share_calibration(*both), list(zip(*bars, strict=True))
    differences = [Difference(first.bracket, second.bracket, shared) for first, second in pairs]
    notes = [_note(pair, difference) for pair, difference in zip(pairs, differences, strict=True)]
    result = quantity_table(asked[0].quantities, differences, notes, credibility)
    if result["estimate"].isnull().all():
        raise InputError(
            f"no quantity is determined by both sources ({' '.join(dict.fromkeys(notes))}); add counts from "
            "further bases, or ask for a target or an observable that both determine"
        )
    result = result.assign(_of_each(both, examined, bars))
    result["credibility"] = variable("level of the intervals", credibility)
    result = stamped(result.assign_coords(source=list(SOURCES)), "comparison", seed, {}).assign_attrs(
        system=both[0].space.description,
        target=printable(asked[0].target.name) if asked[0].target else "",
        cut=" ".join(map(str, asked[0].cut)) if len(both[0].space.dims) > 2 else "",
        calibration_shared=int(shared),
        warnings="\n".join(map(printable, _warnings(both, examined))),
    )
    warn_the_caller(result.attrs["warnings"].splitlines())
    return result.assign_attrs(sentence=sentence(comparison_facts(result)))


def _check_systems(a: CountData, b: CountData) -> None:
    if (a.space.kind, a.space.dims) != (b.space.kind, b.space.dims):
        first, second = (f" ({each.source})" * bool(each.source) for each in (a, b))
        raise InputError(
            f"the counts of a{first} are of {a.space.description}, but those of b{second} are of "
            f"{b.space.description}; only counts of the same system can be compared"
        )


def _note(pair: Sequence[ErrorBar], difference: Difference) -> str:
    notes = [bar.note.replace(MOVED, WAS_MOVED) for bar in pair]
    said = [f"In {name}: {note}" for name, note in zip(SOURCES, notes, strict=True) if note]
    if said and notes[0] == notes[1]:
        said = [f"In both: {notes[0]}"]
    plain = pair[1].bracket.estimate - pair[0].bracket.estimate
    return " ".join(
        said
        + [NOT_MOVED]
        * (any(bar.bracket.was_moved for bar in pair) and abs(difference.estimate - plain) > 1e-12)
    )


def _of_each(
    both: Sequence[CountData], examined: Sequence[Examination], bars: Sequence[Sequence[ErrorBar]]
) -> dict[str, xr.Variable]:
    columns: dict[str, tuple[str, Any]] = {
        "source_name": ("name of the file", [printable(each.source) for each in both]),
        "copies": ("total of the counts", [each.copies for each in both]),
        "calibrated": (
            "1 with a readout calibration or a counted background",
            [np.int8(bool(calibration_counts(each))) for each in both],
        ),
        "error_scale": (
            "factor by which the errors exceed those of shot noise",
            [each.bars.scale for each in examined],
        ),
        "fit_untested": (
            "1 if no outcome is left to test the fit",
            [np.int8(each.is_untested) for each in examined],
        ),
        "conventions_assumed": (
            "what the reader assumed, one sentence a line",
            ["\n".join(map(printable, each.conventions)) for each in both],
        ),
    }
    return {name: variable(*column, "source") for name, column in columns.items()} | {
        f"source_{name}": variable(
            f"{name} of each source by itself",
            [[getattr(bar.bracket, name) for bar in own] for own in bars],
            "source",
            "quantity",
        )
        for name in ("estimate", "error")
    }


def _warnings(both: Sequence[CountData], examined: Sequence[Examination]) -> list[str]:
    found = [
        f"In {name}: {each}" for name, one in zip(SOURCES, examined, strict=True) for each in one.warnings
    ]
    return found + [SAME_COUNTS] * np.array_equal(both[0].counts, both[1].counts)
