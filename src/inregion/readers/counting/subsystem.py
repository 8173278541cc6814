"""Keep some qubits, and sum over the outcomes of the rest."""

from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.limits import MAX_QUBITS
from inregion.measurement.product import ProductMeasurement
from inregion.readers.counting.rows import Rows, added_up, distinct, take
from inregion.readers.records import Bases, Dense, Parities, Products, Records
from inregion.spaces.space import Space

_ROUNDING = 1e-3  # kets are often written to four digits


def check_qubits(records: Records, kept: tuple[int, ...] | None) -> None:
    qubits = qubits_of(records)
    if (
        kept is not None
        and records.dims
        and not isinstance(records.measured, Dense)
        and qubits != records.measured.choices.shape[1]
    ):
        raise InputError("qubits needs one label for each qubit, which these data do not have; leave it out")
    if kept is not None and max(kept) >= qubits:
        raise InputError(
            f"qubits names qubit {max(kept)}, but these data have {qubits} qubit(s); number them from 0 on "
            "the left"
        )
    if (size := qubits if kept is None else len(kept)) > MAX_QUBITS:
        raise InputError(
            f"{records.place(0)}: {size} qubits are outside the limit of 1 to {MAX_QUBITS}; keep a few with "
            "qubits=[0, 1] (--qubits 0,1)"
        )


def qubits_of(records: Records) -> int:
    """Zero for a system that is not made of qubits."""
    return system_of(records).qubits


def system_of(records: Records) -> Space:
    """What was measured: for a process, its output."""
    if records.dims:
        return Space(records.dims)
    if not isinstance(records.measured, Dense):
        return Space((2,) * records.measured.choices.shape[1])
    return Space.of_dimension(records.measured.effects.shape[-1])


def subsystem(records: Records, kept: tuple[int, ...]) -> Records:
    measured = records.measured
    dropped = sorted(set(range(qubits_of(records))) - set(kept))
    said = f"The state is that of qubit(s) {', '.join(map(str, kept))}, in this order, with 0 on the left"
    said += "; the others were summed over." if dropped else "."
    records = replace(records, conventions=(*records.conventions, said))
    if isinstance(measured, Bases):
        if dropped and records.exposure is not None:
            raise _cannot_sum("the outcomes of a basis were counted for unequal times")
        return replace(records, measured=kept_bases(measured, kept))
    if isinstance(measured, Parities):
        return _of_parities(records, measured, list(kept), dropped)
    if isinstance(measured, Dense) and not dropped:
        return replace(records, measured=Dense(_reordered(measured.effects, kept)))
    return _of_products(_as_products(records), list(kept), dropped)


def kept_bases(bases: Bases, kept: tuple[int, ...]) -> Bases:
    return Bases([bases.analysers[qubit] for qubit in kept], bases.choices[:, kept], bases.outcomes[:, kept])


def _of_parities(records: Records, parities: Parities, kept: list[int], dropped: list[int]) -> Records:
    rows = np.flatnonzero(~parities.choices[:, dropped].any(axis=1))
    if not rows.size:
        raise _cannot_sum("every Pauli string acts on them too")
    said = ("Pauli strings that act on other qubits were left out.",) * (len(rows) < len(records.counts))
    return replace(
        take(records, rows),
        measured=Parities(parities.choices[rows][:, kept], parities.outcomes[rows]),
        conventions=records.conventions + said,
    )


def _of_products(records: Records, kept: list[int], dropped: list[int]) -> Records:
    """Rows that agree on the kept qubits add up, if their effects on the rest add up to a multiple of I."""
    products = records.measured
    assert isinstance(products, Products)
    reduced = replace(
        records, measured=Products([products.factors[q] for q in kept], products.choices[:, kept])
    )
    if not dropped:
        return reduced
    groups = Rows(reduced).cell
    weights = np.ones(len(groups)) if records.exposure is None else records.exposure
    others = ProductMeasurement.of_choices(
        [products.factors[q] for q in dropped], products.choices[:, dropped]
    )
    for rows in np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1]):
        total = replace(others, index=others.index[rows]).weighted_sum(weights[rows])
        level = np.trace(total).real / len(total)
        if np.abs(total - level * np.eye(len(total))).max() > _ROUNDING * level:
            raise _cannot_sum(
                f"the rows that go with {records.place(int(rows[0]))} do not count all their outcomes for "
                "equal times"
            )
    return added_up(replace(reduced, exposure=weights * others.traces), groups)


def _as_products(records: Records) -> Records:
    """Effects that are written out, as their weights and the states that they leave to each qubit."""
    if not isinstance(records.measured, Dense):
        return records
    if (products := as_factors(records.measured.effects)) is None:
        raise _cannot_sum("the effects are not products over the qubits")
    traces = np.einsum("mii->m", records.measured.effects).real
    exposure = traces if records.exposure is None else traces * records.exposure
    return replace(records, measured=products, exposure=exposure)


def as_factors(effects: Array) -> Products | None:
    """With factors of unit trace; None unless the matrices are products over qubits."""
    qubits, traces = effects.shape[-1].bit_length() - 1, np.einsum("mii->m", effects).real
    factors, choices, rebuilt = [], [], traces[:, None, None]
    for qubit in range(qubits):
        shape = (2**qubit, 2, 2 ** (qubits - qubit - 1))
        marginals = np.einsum("maibajb->mij", effects.reshape(-1, *shape, *shape)) / traces[:, None, None]
        rebuilt = np.einsum("mab,mij->maibj", rebuilt, marginals).reshape(len(traces), 2 << qubit, -1)
        different, numbers = distinct(marginals)
        factors.append(different)
        choices.append(numbers)
    if not np.allclose(rebuilt, effects, rtol=0, atol=1e-6 * traces.max()):
        return None
    return Products(factors, np.stack(choices, axis=1))


def _reordered(effects: Array, order: tuple[int, ...]) -> Array:
    axes = [0, *(1 + qubit for qubit in order), *(1 + len(order) + qubit for qubit in order)]
    return effects.reshape(-1, *(2,) * (2 * len(order))).transpose(axes).reshape(effects.shape)


def _cannot_sum(reason: str) -> InputError:
    return InputError(
        f"the other qubits cannot be summed over, because {reason}; leave out qubits (--qubits), "
        "and ask for observables with I on those qubits"
    )
