"""Tomographer's MAT files, whose likelihood Π tr(ρ E_k)^N_k has no normalising term.

Ours has none either for a setting whose effects add up to a multiple of the identity, so the
unlabelled effects are divided into such settings.
"""

from math import prod
from pathlib import Path

import numpy as np

from inregion.arrays import Array
from inregion.data.checks import ROUNDING, checked_counts, checked_effects
from inregion.errors import InputError
from inregion.limits import MAX_OUTCOMES, check_size
from inregion.readers.explicit.matfile import read_variables
from inregion.readers.messages import assumed_qubits, quoted
from inregion.readers.records import Dense, Records


def read_tomographer(path: Path) -> Records:
    variables, others = read_variables(
        path, {"Emn": _check_effects, "Nm": _check_vector, "dim": _check_vector}
    )
    if not {"Emn", "Nm"} <= variables.keys():
        raise InputError("Emn or Nm is missing; save the effects as Emn (D, D, K) and the counts as Nm (K)")
    effects = checked_effects(np.moveaxis(variables["Emn"], 2, 0))
    counts = checked_counts(variables["Nm"].ravel(), len(effects))
    if "dim" in variables and variables["dim"].ravel().tolist() != [effects.shape[1]]:
        raise InputError(f"mixed dimensions: dim is not the {effects.shape[1]} of Emn; correct one of them")

    said: tuple[str, ...] = ("Consecutive effects that add up to a multiple of the identity form a setting.",)
    said += assumed_qubits(effects.shape[1])
    if others:
        said += (f"Only Emn and Nm were used, not {', '.join(map(quoted, others[:20]))}.",)
    setting = _whole_settings(effects)
    if setting is not None:
        return Records(Dense(effects), counts, said, setting, place=_place)
    setting, complements = _completed_settings(effects)
    return Records(
        Dense(np.concatenate([effects, np.reshape(list(complements.values()), (-1, *effects.shape[1:]))])),
        np.concatenate([counts, np.zeros(len(complements))]),
        (*said, f"{len(complements)} setting(s) fell short and gained the rest, as an outcome never seen."),
        np.concatenate([setting, list(complements)]),
        place=_place,
    )


def _place(row: int) -> str:
    return f"Nm({row + 1})"


def _check_effects(shape: tuple[int, ...]) -> None:
    if len(shape) != 3 or shape[0] != shape[1]:
        raise InputError(f"Emn has shape {shape}; give K square matrices, as (D, D, K)")
    check_size(shape[0], shape[2])


def _check_vector(shape: tuple[int, ...]) -> None:
    if not max(shape) == prod(shape) <= MAX_OUTCOMES:
        raise InputError(f"Nm or dim has shape {shape}; give a vector within the limit of {MAX_OUTCOMES:,}")


def _is_multiple_of_identity(total: Array) -> bool:
    return bool(np.abs(total - total[0, 0] * np.eye(len(total))).max() <= 1e-10 * total[0, 0].real)


def _whole_settings(effects: Array) -> Array | None:
    """The setting of each effect, if none was left out."""
    ends = np.zeros(len(effects), bool)
    total = np.zeros_like(effects[0])
    for index, effect in enumerate(effects):
        total += effect
        if _is_multiple_of_identity(total):
            ends[index], total[:] = True, 0
    return ends.cumsum() - ends if ends[-1] else None


def _completed_settings(effects: Array) -> tuple[Array, dict[int, Array]]:
    """End a setting where one more effect would exceed the identity; return what each then lacks."""
    setting = np.zeros(len(effects), int)
    totals = [effects[0]]
    for index, effect in enumerate(effects[1:], 1):
        if np.linalg.eigvalsh(totals[-1] + effect)[-1] > 1 + ROUNDING:
            totals.append(effect)
        else:
            totals[-1] = totals[-1] + effect
        setting[index] = len(totals) - 1
    complements = {}
    for number, total in enumerate(totals):
        if not _is_multiple_of_identity(total):
            values, vectors = np.linalg.eigh(total)
            complements[number] = (vectors * (values[-1] - values)) @ vectors.conj().T
    return setting, complements
