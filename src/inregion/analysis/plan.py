"""`inregion.plan`: which bases to measure, how often and in which order, for a wanted error."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from inregion.analysis.examination import Examination, examine, warn_the_caller
from inregion.analysis.question import Question, question
from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.data.span import dimensions_spanned
from inregion.error_bars.allocation import Allocation, Planner
from inregion.errors import InputError
from inregion.estimation.estimate import estimate
from inregion.estimation.problem import Problem
from inregion.measurement import Measurement
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import ReadoutMeasurement
from inregion.paper.simulation.measurements import PAULI_BASES, pauli_measurement
from inregion.quantities.base import Quantity
from inregion.readers.load import load
from inregion.readers.operators.targets import find_target
from inregion.report.printable import printable
from inregion.seeds import generator
from inregion.settings import Settings
from inregion.spaces.space import Space

MAX_QUBITS, MAX_ROUNDS = 6, 1000
PROMISE = 0.2  # the error of a plan is right within this share, or else a warning says so
NO_NOISE = (
    "The expected state is pure. A real one may need many more shots, so add the noise that you expect."
)
NO_PROCESSES = "only the tomography of a state can be planned, and not that of a process"


def plan(
    source: Any,
    *,
    error: float,
    target: Any = None,
    observables: Any = None,
    quantities: Any = None,
    cut: Any = None,
    rounds: int = 5,
    seed: int = Settings.seed,
) -> pd.DataFrame:
    """The shots to take in each Pauli basis, with the columns `round`, `basis` and `shots`.

    Measure the rows in their order. With a column of counts for each outcome, such as "00" to "11",
    `inregion.certify` reads the table. Its `attrs` hold the expected `errors`, and the `warnings`.

    source: the counts of a short pilot run, as for `inregion.certify`, with their readout calibration if the
        real run will use it too; or the expected density matrix.
    error: the wanted error, one standard deviation, of the fidelity to the target and of each observable and
        quantity that is named. A named quantity that needs the target takes the place of the fidelity.
    target, observables, quantities, cut: as for `inregion.certify`.
    rounds: how often the plan goes through all bases, each time in a new order, so that a drift averages out.
    seed: fixes that order, and the simulated experiments that give the total.
    """
    Settings(seed=seed)  # which checks it
    _check_wishes(error, rounds)
    known = _expected_state(np.asarray(source)) if _is_matrix(source) else load(source)
    design = _design(known)
    asked = question(design.space, target=target, observables=observables, quantities=quantities, cut=cut)
    wanted = _wanted(asked)
    with threadpool_limits(1):  # BLAS in several threads would change the last digits
        if isinstance(known, CountData):
            pilot = examine(Problem(known, estimate(known)), seed)
            state, warnings = pilot.bars.estimator.state, _doubts(pilot, wanted)
        else:
            state, warnings = known, [NO_NOISE] * bool(np.vdot(known, known).real > 1 - 1e-9)
        found = Planner(design, state, wanted, rounds, generator(seed, "plan")).allocation(error)
    _check_calibration(design, found, wanted, error)
    if found.error.max() > (1 + PROMISE) * error:
        warnings.append(f"No plan was found that reaches the error; this one gives {found.error.max():.2g}.")
    table = _shuffled(design.space, found.shots, rounds, generator(seed, "order"))
    parts = ("error", "error_shots", "error_calibration")
    table.attrs = {
        "errors": {
            each.name: {part: float(getattr(found, part)[at]) for part in parts}
            for at, each in enumerate(wanted)
        },
        "warnings": list(map(printable, warnings)),
    }
    warn_the_caller(table.attrs["warnings"])
    return table


def _check_wishes(error: Any, rounds: Any) -> None:
    if isinstance(error, bool) or not isinstance(error, Real) or not 1e-100 < float(error) < 1e100:
        raise InputError(f"error is {error!r}; give the wanted standard deviation, such as 0.002")
    if not isinstance(rounds, Integral) or not 1 <= int(rounds) <= MAX_ROUNDS:
        raise InputError(f"rounds is {rounds!r}; give a whole number from 1 to {MAX_ROUNDS}")


def _is_matrix(source: Any) -> bool:
    """Counts never come as a bare block of numbers, which would not say what was measured."""
    if isinstance(source, pd.DataFrame | tuple) or not (
        isinstance(source, list) or hasattr(source, "__array__")
    ):
        return False
    try:
        values = np.asarray(source)
    except ValueError:  # rows of unequal length
        return False
    return values.ndim > 0 and values.dtype.kind in "iufc"


def _expected_state(matrix: Array) -> Array:
    if matrix.shape != (len(matrix),) * 2 or not abs(np.trace(matrix) - 1) < 0.01:
        raise InputError(
            "the expected state must be a density matrix of trace 1, with the noise that you expect, since "
            "that decides the shots; for counts, give what inregion.load returns"
        )
    try:
        return find_target(matrix, Space((len(matrix),))).state
    except InputError:
        raise InputError("the expected state is not Hermitian and positive; give a density matrix") from None


def _design(known: CountData | Array) -> CountData:
    """All Pauli bases, with the readout calibration of a pilot."""
    space = known.space if isinstance(known, CountData) else Space.of_dimension(len(known))
    if space.kind != Space.kind:
        raise InputError(NO_PROCESSES)
    if not 1 <= space.qubits <= MAX_QUBITS:
        raise InputError(
            f"a plan consists of Pauli bases of 1 to {MAX_QUBITS} qubits, but this is {space.description}"
        )
    ideal = pauli_measurement(space.qubits)
    if isinstance(known, CountData):
        _check_pilot(known)
        if isinstance(known.measurement, ReadoutMeasurement):
            return ideal.changed(effects=replace(known.measurement, ideal=ideal.measurement))
    return ideal


def _check_pilot(pilot: CountData) -> None:
    if pilot.background:
        raise InputError(
            "the pilot has a background, whose share of the counts in a new run is not known; to plan as if "
            "there were none, leave its column out with ignore (--ignore)"
        )
    if (spanned := dimensions_spanned(pilot)) < pilot.dimension**2:
        raise InputError(
            f"the pilot spans only {spanned:,} of {pilot.dimension**2:,} dimensions, but the best plan "
            "depends on the whole state; add a few shots in each of the other bases"
        )


def _wanted(asked: Question) -> list[Quantity]:
    named = [each for each in asked.quantities if each.name in asked.named]
    if asked.target and not any(each.needs_target for each in named):
        return [asked.quantities[0], *named]
    if not named:
        raise InputError(
            "say what the error is of: give target (--target) for the fidelity, or name observables "
            "(--observable) or quantities (--quantity)"
        )
    return named


def _check_calibration(
    design: CountData, found: Allocation, wanted: Sequence[Quantity], error: float
) -> None:
    floor = found.error_calibration.max()
    if floor < error or not isinstance(design.measurement, ReadoutMeasurement):
        return
    shots = np.mean([table.sum(axis=1) for table in design.measurement.calibration.tables])
    name, least = wanted[int(found.error_calibration.argmax())].name, shots * (floor / error) ** 2
    raise InputError(
        f"the calibration alone gives {name} an error of "
        f"{floor:.2g}, so no number of shots reaches {error:g}. It has {shots:,.0f} shots for each prepared "
        f"state, and needs more than {_rounded_up(least):,}. Calibrate with about "
        f"{_rounded_up(2 * least):,}, which leaves half of the variance to the shots, and plan again with "
        "that calibration"
    )


def _rounded_up(number: float) -> int:
    """To two digits."""
    unit = 10 ** max(0, math.floor(math.log10(number)) - 1)
    return int(math.ceil(number / unit) * unit)


def _doubts(pilot: Examination, wanted: Sequence[Quantity]) -> list[str]:
    """Why the real run may give another error than the pilot foretells."""
    found = [f"In the pilot: {each}" for each in pilot.warnings]
    if pilot.bars.scale > 1:
        found.append(
            "The plan allows for shot noise alone. If the real counts scatter as the pilot's did, their "
            f"errors are widened too; the pilot's scale factor is {pilot.bars.scale:.2f}."
        )
    if _is_blurred(pilot.bars.estimator.data.measurement):
        found.append(
            "The pilot's effects are not projectors, as with crosstalk. The plan is for perfect Pauli bases, "
            "so the real error may be larger."
        )
    # The variance follows the number of failures, whose relative error is the skewness of the reading.
    readings = [pilot.bars.of(each).bracket.high.without_calibration() for each in wanted]
    spread = max(abs(each.third_cumulant) / (each.variance**1.5 + 1e-300) for each in readings) / 2
    if (larger := math.ceil((2 * spread / PROMISE) ** 2)) > 1:
        found.append(
            "The pilot saw so few unlikely outcomes that the planned error is itself uncertain by about "
            f"{spread:.0%}. A pilot with {larger:,} times the shots would make it reliable."
        )
    return found


def _is_blurred(measurement: Measurement) -> bool:
    """Beyond a readout calibration, which the plan takes over."""
    ideal = measurement.ideal if isinstance(measurement, ReadoutMeasurement) else measurement
    matrices = np.concatenate(ideal.factors) if isinstance(ideal, ProductMeasurement) else ideal.effects
    sizes = np.abs(np.linalg.eigvalsh(matrices))
    largest = sizes.max(axis=1, keepdims=True)
    return bool((np.minimum(sizes, largest - sizes) > 1e-4 * largest).any())


def _shuffled(space: Space, shots: Array, rounds: int, rng: np.random.Generator) -> pd.DataFrame:
    bases = np.array(list(map("".join, product(PAULI_BASES, repeat=space.qubits))))
    order = np.concatenate([rng.permutation(len(bases)) for _ in range(rounds)])
    numbers = np.arange(1, rounds + 1).repeat(len(bases))
    return pd.DataFrame({"round": numbers, "basis": bases[order], "shots": shots[order]})
