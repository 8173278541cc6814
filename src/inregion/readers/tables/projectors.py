"""Projectors and their counts, as in `HV,324`, or with one column a party."""

import re
from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.data.model import projectors
from inregion.readers.columns.numbering import numbered
from inregion.readers.messages import AS_PROCESS, ONE_SETTING, quoted
from inregion.readers.operators.qubits import POLARISATIONS
from inregion.readers.options import INPUT, Options
from inregion.readers.records import Products, Records
from inregion.readers.tables.amounts import read_amounts
from inregion.readers.tables.cells import pauli, projector
from inregion.readers.tables.parties import order_of
from inregion.readers.tables.roles import Roles
from inregion.readers.tables.strings import read_letters
from inregion.readers.tables.table import Table, share

_ALPHABET = "".join(POLARISATIONS)
_SYNONYMS = str.maketrans("+P-M", "DDAA")
_ARROW = re.compile(r"^[^|]*> ?[\w+-]|> ?-+>")  # H->V, H>V or |H> -> |V>, but not |H>|V>
CIRCULAR = {
    "plus": "R is (H + iV)/√2 and L is (H − iV)/√2.",
    "minus": "R is (H − iV)/√2 and L is (H + iV)/√2.",
}


def read_projectors(table: Table, roles: Roles, options: Options) -> Records:
    options.refuse_all_but("circular", "columns")
    columns = roles["projector"]
    if roles["outcome"]:
        raise table.refusal(
            f"{quoted(roles['outcome'][0].name)} gives outcomes, but {quoted(columns[0].name)} holds "
            "projectors; write bases as Z for H/V, X for D/A and Y for R/L, or give each row its own "
            "projector"
        )
    for column in columns:
        if arrows := list(filter(_ARROW.search, column.texts)):
            raise table.refusal(
                f"{quoted(arrows[0])} looks like an input and an output, so this is process tomography; give "
                f"the inputs a column 'input' of their own, or in a dict the outer keys, and {AS_PROCESS}"
            )
        if share(column, lambda cell: cell == "-") > 0.5 and "+" not in column.texts and column.varies:
            raise table.refusal(
                f"in {quoted(column.name)}, - may be the letter A or may mean 'as above'; write the letter "
                "in every row"
            )
    texts = [text for column in columns for text in column.texts]
    hyphenated = all(re.fullmatch(r"\w(?: ?- ?\w)+", text) for text in texts)

    def read(cell: str) -> str:
        return projector(cell.replace("-", "") if hyphenated else cell).translate(_SYNONYMS)

    choices = read_letters(table, columns, read, _ALPHABET, "projector")
    _refuse_ports(table, roles, choices)
    kets = np.array(list(POLARISATIONS.values()), complex)
    factors = projectors(kets if options.circular == "plus" else kets.conj())
    factors /= np.einsum("mii->m", factors)[:, None, None]
    said = ["H is |0⟩, V is |1⟩, D is (H + V)/√2 and A is (H − V)/√2.", CIRCULAR[options.circular]]
    if any(read(text) != projector(text) for text in texts) and not hyphenated:
        said.append("+ and P are D; - and M are A.")
    setting = own_settings(roles, choices)
    said += [
        order_of(columns),
        ONE_SETTING if setting is None else "Each basis is a setting, with its own rate.",
    ]
    measured = Products([factors] * choices.shape[1], choices)
    records = read_amounts(table, roles).records(table, roles, measured, *said)
    return replace(records, setting=setting, letters=("H", "V"))


def _refuse_ports(table: Table, roles: Roles, choices: Array) -> None:
    """Beside the bases X and Y, the letters H and V name the ports of a beam splitter."""
    others = [one for one in (*roles["basis"], *roles.spare) if one not in roles[INPUT]]
    bases = [one for one in others if one.varies and all(map(pauli, one.texts))]
    is_only_h_and_v = np.isin(choices, [_ALPHABET.index(letter) for letter in "HV"]).all()
    if is_only_h_and_v and sum(len(pauli(column[0])) for column in bases) == choices.shape[1]:
        raise table.refusal(
            f"beside the bases in {quoted(bases[0].name)}, H and V seem to name detectors and not "
            "projectors; write each as 0 if it sees the +1 eigenstate, and else as 1"
        )


def own_settings(roles: Roles, choices: Array, levels: int = 2) -> Array | None:
    """The settings of a column of bases beside the projectors, if each lists all its outcomes."""
    if roles["basis"] and not roles.options.lossy:
        setting = numbered(*(column.codes for column in roles["basis"] + roles[INPUT]))[0]
        if (np.bincount(setting[numbered(setting, choices)[1]]) == levels ** choices.shape[1]).all():
            return setting
    roles["basis"] = []
    return None
