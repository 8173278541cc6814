"""Conventions that would explain a misfit or a low fidelity, where the file has others than ours."""

from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.estimate import estimate
from inregion.estimation.fit import Misfit, goodness_of_fit, misfit_of
from inregion.estimation.problem import Problem
from inregion.measurement import Measurement
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import ReadoutMeasurement
from inregion.quantities.fidelity import Fidelity
from inregion.quantities.turned_fidelity import FidelityUpToPhases
from inregion.readers.tables.bases import BIT_ORDER
from inregion.readers.tables.projectors import CIRCULAR
from inregion.spaces.space import Space

CLEAR = 3  # errors by which another convention must raise the fidelity
LEAST_GAIN, LEAST_FIDELITY = 0.05, 0.6


def bit_order_hint(data: CountData, misfit: Misfit | None, rng: np.random.Generator) -> str:
    """If the counts fit with each outcome reversed, or at least miss by far less."""
    others = [b for a, b in (("left", "right"), ("right", "left")) if BIT_ORDER.format(a) in data.conventions]
    system = data.space.system
    in_bases = np.array_equal(data.setting, np.arange(len(data.counts)) // system.dimension)
    if not (misfit and others and in_bases and system.qubits > 1):
        return ""
    if (measurement := _bits_reversed(data.measurement, system)) is None:
        return ""
    other = data.changed(effects=measurement)
    left = misfit_of(goodness_of_fit(Problem(other, estimate(other)), rng), bool(data.rounds))
    if (left.scale if left else 1) > misfit.scale / (2 if left else 1.1):
        return ""
    return (
        f"The counts fit {'far better' if left else 'well'} with the bits of each outcome in the other "
        f"order. If that is how the file has them, give bit_order={others[0]!r} (--bit-order {others[0]})."
    )


def target_hints(data: CountData, state: Array, fidelity: Fidelity, error: float) -> list[str]:
    """For each change of convention that takes the ML `state` most of the way to the target."""
    dims, found = data.space.dims, fidelity.value(state)
    needed = clearly_better(found, error)
    if not needed < 1:
        return []
    has_letters = not set(CIRCULAR.values()).isdisjoint(data.conventions)
    sign = "the sign of R and L, which circular (--circular) sets" if has_letters else "the sign of Y or of i"
    rivals = {f"the target's complex conjugate. Check {sign}.": state.conj()}
    if len(set(dims)) == 1:
        order = data.space.reversal
        said = "the target with its qubits in reverse order. Here the first qubit is the leftmost."
        rivals[said] = state[np.ix_(order, order)]
    values = {said: fidelity.value(rival) for said, rival in rivals.items()}
    if fidelity.root.shape[1] == 1:
        up_to_phases = FidelityUpToPhases(data.space, fidelity.target)
        if (turned := up_to_phases.value(state)) > max(values.values()) + LEAST_GAIN:
            part, name = "qubit" if data.space.qubits else "subsystem", up_to_phases.name
            said = (
                f"the target with a phase (a Z rotation) on each {part}. Check the phases of your target. "
                f"If they do not matter, quote {name} (--quantity {name})."
            )
            values[said] = turned
    return [
        f"The ML state has a fidelity of {value:.2f} to {said}"
        for said, value in values.items()
        if value > needed
    ]


def clearly_better(fidelity: float, error: float) -> float:
    """The fidelity that another convention must exceed to be worth a hint."""
    return max(fidelity + max(CLEAR * error, LEAST_GAIN, (1 - fidelity) / 2), LEAST_FIDELITY)


def _bits_reversed(measurement: Measurement, system: Space) -> Measurement | None:
    """A calibration stays as it is, because its bits are in the same order as those of the counts."""
    if isinstance(measurement, ReadoutMeasurement):
        ideal = _bits_reversed(measurement.ideal, system)
        return replace(measurement, ideal=ideal) if ideal else None
    if not isinstance(measurement, ProductMeasurement):
        return None
    by_basis = measurement.index.reshape(-1, system.dimension)
    return replace(measurement, index=by_basis[:, system.reversal].ravel())
