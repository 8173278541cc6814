"""What each column is for: as the user says, else by its name, else by what it holds."""

import re
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from inregion.readers.messages import listed, quoted
from inregion.readers.names import find_columns, is_per_time, sounds_like, words
from inregion.readers.numerals import rough_values
from inregion.readers.options import Options
from inregion.readers.records import Column
from inregion.readers.tables.cells import is_figure, is_outcome, letters, pauli, projector
from inregion.readers.tables.parties import parties_among
from inregion.readers.tables.table import Table, share
from inregion.readers.tables.unnamed import unnamed_count

AMOUNTS = ("count", "rate", "probability", "expectation")


class Roles:
    """`roles["basis"]` lists the columns of that role, one a party; it is empty if there is none."""

    def __init__(self, table: Table, options: Options) -> None:
        self._table, self._columns = table, defaultdict[str, list[Column]](list)
        self.named = set(options.columns)  # by the user
        self._reserved = [
            column
            for keyword in ("by", "pool", "ignore")
            for column in find_columns(table.columns, getattr(options, keyword), keyword)
        ]
        for role, names in options.columns.items():
            columns = find_columns(table.columns, names, "columns")
            if twice := [column for column in columns if column not in self._free()]:
                raise table.refusal(f"the column {quoted(twice[0].name)} is named for two purposes; keep one")
            self[role] = columns
        if not (self["projector"] or self["basis"] or self["qwp"]):
            self._find_measurement()
        if self["qwp"] and not self["hwp"]:
            self["hwp"] = self._called("hwp")
        if self["basis"] and not (self["outcome"] or self["projector"] or self["expectation"]):
            self["outcome"] = self._outcomes()
        self._find_amounts()

    def __getitem__(self, role: str) -> list[Column]:
        return self._columns[role]

    def __setitem__(self, role: str, columns: Iterable[Column]) -> None:
        self._columns[role] = list(columns)

    @property
    def spare(self) -> list[Column]:
        taken = [column for columns in self._columns.values() for column in columns]
        return [column for column in self._table.columns if column not in taken]

    def _free(self) -> list[Column]:
        return [column for column in self.spare if column not in self._reserved]

    def _called(self, role: str) -> list[Column]:
        return [column for column in self._free() if sounds_like(column.name, role)]

    def _find_measurement(self) -> None:
        free = [column for column in self._free() if not {*map(str.upper, column.texts[:3])} <= {"AM", "PM"}]
        bases = [column for column in free if share(column, pauli) > 0.5]
        states = [column for column in free if share(column, projector) > 0.5]
        if bases:  # signs are then outcomes
            states = [column for column in states if share(column, is_outcome) < 0.5]
        sure = [
            column for column in states if column.varies and not sounds_like(column.name, "input", "state")
        ]
        plates = self._called("qwp")
        if plates and sum(len(letters(column[0])) for column in states if column.varies) < len(plates):
            self["qwp"] = plates
        elif bases and (
            not states or self["outcome"] or self._named_outcomes() or (not sure and self._holding_bits())
        ):
            self["basis"] = parties_among(self._table, bases, "basis")
        elif states:
            self["projector"] = parties_among(self._table, states, "projector")
            self["basis"] = [column for column in bases if "bas" in words(column.name) and column.varies]
            self["outcome"] = self["outcome"] or [
                column for column in self._named_outcomes() if column.varies
            ]
        elif lettered := [column for column in free if share(column, letters)]:
            self["basis" if share(lettered[0], pauli) else "projector"] = lettered[:1]

    def _named_outcomes(self) -> list[Column]:
        return [column for column in self._called("outcome") if share(column, is_outcome) > 0.5]

    def _holding_bits(self) -> list[Column]:
        meant_otherwise = (*AMOUNTS, "shots", "time", "background", "repetition", "index", "input", "state")
        return [
            column
            for column in self._free()
            if share(column, is_outcome) > 0.5
            and (
                sounds_like(column.name, "party")
                or not sounds_like(column.name, *meant_otherwise)
                or words(column.name) == "state"
            )
        ]

    def _outcomes(self) -> list[Column]:
        """One column of bits or signs, or one for each party."""
        qubits = sum(max(len(pauli(text)) for text in column.texts[:9]) for column in self["basis"])
        named = self._named_outcomes()
        candidates = named if len(named) in (1, qubits) else self._holding_bits()
        single = [
            column
            for column in candidates
            if share(column, lambda cell: len(cell.strip("+-").split(".")[0]) < 2) == 1
        ]
        if len(single) > qubits:
            single = [column for column in single if column.varies]
        if len(single) == qubits > 1:
            return single
        if candidates:
            return [
                max(
                    named or candidates,
                    key=lambda column: (share(column, is_outcome), column.varies, column not in single),
                )
            ]
        faulty = [
            column for column in self._called("outcome") if np.isnan(rough_values(column.texts[:99])).any()
        ]
        return (faulty or [column for column in self._called("outcome") if words(column.name) == "outcome"])[
            :1
        ]

    def _find_amounts(self) -> None:
        is_value = bool(self["basis"]) and not (self["outcome"] or self["projector"])
        if not any(self[role] for role in AMOUNTS):
            counts = self._called("count")
            found = {
                "count": [
                    column for column in counts if not is_per_time(column.name) and "%" not in column.name
                ],
                "rate": self._called("rate") + [column for column in counts if is_per_time(column.name)],
                "probability": self._called("probability")
                + [column for column in counts if "%" in column.name],
            }
            if is_value:
                found = {"expectation": self._called("expectation")} | found
            role = next((role for role, columns in found.items() if columns), None)
            if role:
                self[role] = self._only(list(dict.fromkeys(found[role])))
        for role in ("time", "shots", "background"):
            self[role] = self[role] or self._called(role)
        if not any(self[role] for role in AMOUNTS):
            self._find_unnamed_amount(is_value)

    def _only(self, columns: list[Column]) -> list[Column]:
        for preferred in ("coinc", "raw", "^(?!n$|total)"):
            columns = [column for column in columns if re.search(preferred, words(column.name))] or columns
        if len(columns) > 1:
            raise self._table.refusal(
                f"{len(columns)} columns could hold the counts: {listed(column.name for column in columns)}; "
                "name one with columns='count=NAME' (--columns count=NAME)"
            )
        return columns

    def _find_unnamed_amount(self, is_value: bool) -> None:
        numeric = [column for column in self._free() if share(column, is_figure) > 0]
        measured = self["basis"] + self["outcome"] if self["outcome"] else []
        column = unnamed_count(self._table, numeric, measured, self.spare)
        if column is None and self["shots"]:
            column = unnamed_count(self._table, self["shots"], measured, self.spare)
            self["shots"] = [] if column else self["shots"]
        if column is None:
            if not measured:
                raise self._table.refusal("no column holds counts; give rows such as 'HV,324' or 'XZ,01,137'")
            return
        values = np.nan_to_num(rough_values([text.rstrip("% ") for text in column.texts]))
        are_shares = np.abs(values).max() <= 1 and (values % 1).any()
        if is_value and np.abs(values).max() <= 1:
            self["expectation"] = [column]
        elif are_shares or "%" in column.name + column[0]:
            self["probability"] = [column]
        elif is_per_time(column.name):
            self["rate"] = [column]
        elif sounds_like(column.name, "not counts"):
            raise self._table.refusal(
                f"{quoted(column.name)} does not sound like counts, and the error bars depend on their number; "
                "give the events themselves, in a column named 'counts'"
            )
        else:
            self["count"] = [column]
