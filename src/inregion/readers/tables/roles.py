"""What each column is for: as the user says, else by its name, else by what it holds."""

import re
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from inregion.readers.columns.names import find_columns, is_per_time, is_uncertainty, sounds_like, words
from inregion.readers.messages import listed, quoted
from inregion.readers.options import INPUT, Options
from inregion.readers.parsing.numerals import rough_values
from inregion.readers.records import Column
from inregion.readers.tables.cells import is_figure, is_outcome, letters, pauli, projector
from inregion.readers.tables.parties import parties_among
from inregion.readers.tables.table import Table, share
from inregion.readers.tables.unnamed import numbers_the_rows, unnamed_count, which_counts

AMOUNTS = ("count", "rate", "probability", "expectation")
NO_OUTCOMES = (
    "no outcomes were found; give rows such as 'XZ,01,137', or a header that lists every outcome, "
    "such as 'basis,00,01,10,11'"
)
_NEVER_OUTCOMES = (*AMOUNTS, "shots", "time", "background", "repetition", "index", "input", "sample")


class Roles:
    """`roles["basis"]` lists the columns of that role, one a party; it is empty if there is none."""

    def __init__(self, table: Table, options: Options) -> None:
        self._table, self._columns = table, defaultdict[str, list[Column]](list)
        self.options, self.named = options, set(options.columns)  # by the user
        self._reserved = [
            column
            for keyword, names in (("by", options.by), ("pool", options.pool), ("ignore", options.ignored))
            for column in find_columns([*table.columns, *table.blocks], names, keyword)
        ]
        self[INPUT] = [
            one for name in dict.fromkeys(table.inputs) for one in table.columns if one.name == name
        ]
        for role, names in options.columns.items():
            if role == INPUT:
                continue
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
        if (
            options.lossy or not self["outcome"]
        ):  # rows that are pooled by their time must still be weighted by it
            pooled = find_columns([*table.columns, *table.blocks], options.pool, "pool")
            self._reserved = [
                one
                for one in self._reserved
                if not (one in pooled and one.varies and sounds_like(one.name, "time", "shots"))
            ]
        for role in ("time", "shots", "background"):
            self[role] = self[role] or self._called(role)
        singles, window = (self[role] or self._called(role) for role in ("singles", "window"))
        if self["singles"] or self["window"] or (singles and window):  # else they are like any other column
            self["singles"], self["window"] = singles, window
        for find in (self._find_named_amount, self._find_unnamed_amount):
            if not any(self[role] for role in AMOUNTS):
                find()

    def __getitem__(self, role: str) -> list[Column]:
        return self._columns[role]

    def __setitem__(self, role: str, columns: Iterable[Column]) -> None:
        self._columns[role] = list(columns)

    @property
    def spare(self) -> list[Column]:
        """The columns that a layout does not read. Those of inputs are read afterwards."""
        taken = [column for role, columns in self._columns.items() if role != INPUT for column in columns]
        return [column for column in self._table.columns if column not in taken]

    def of_columns(self) -> list[tuple[str, str]]:
        """The name of each column as the file has it, and its role."""
        table, roles = self._table, {one: role for role, columns in self._columns.items() for one in columns}
        columns = table.columns[:-2] if table.unfolded else table.columns
        found = [(column.name, roles.get(column, "")) for column in columns]
        return found + [(name, roles.get(table.columns[-1], "")) for name in table.unfolded]

    def _free(self) -> list[Column]:
        return [column for column in self.spare if column not in self._reserved + self[INPUT]]

    def _called(self, role: str) -> list[Column]:
        return [column for column in self._free() if sounds_like(column.name, role)]

    @property
    def _lacks_outcomes(self) -> bool:
        return bool(self["basis"]) and not (self["outcome"] or self["projector"])

    @property
    def _measured(self) -> list[Column]:
        columns = [
            column for role in ("basis", "projector", "outcome", "qwp", "hwp") for column in self[role]
        ]
        return columns + self[INPUT] or list(self._table.columns[:1])

    def _numeric(self) -> list[Column]:
        return [column for column in self._free() if share(column, is_figure) > 0]

    def _find_measurement(self) -> None:
        free = [column for column in self._free() if not {*column.texts[:3]} <= {"AM", "PM", "am", "pm"}]
        free = [column for column in free if not (self[INPUT] and sounds_like(column.name, "gate"))]
        bases = [column for column in free if share(column, pauli) > 0.5]
        states = [column for column in free if share(column, projector) > 0.5]
        if bases:  # signs are then outcomes
            states = [column for column in states if share(column, is_outcome) < 0.5]
        spelled_bases = [column for column in states if _spells_bases(column, states)]
        states = [column for column in states if column not in spelled_bases]
        varying = [column for column in states if column.varies]
        are_labels = all(sounds_like(column.name, "input", "state", "sample") for column in varying)
        has_outcomes = self["outcome"] or self._named_outcomes() or (are_labels and self._holding_outcomes())
        plates = self._called("qwp")
        if sum(len(letters(column[0])) for column in varying) < len(plates):
            self["qwp"] = plates
        elif bases and (has_outcomes or not states):
            self["basis"] = parties_among(self._table, bases, "basis", self.options)
        elif states:
            self["projector"] = parties_among(self._table, states, "projector", self.options)
            self["basis"] = [column for column in bases if "bas" in words(column.name) and column.varies]
            self["basis"] += spelled_bases
            # Outcomes that were unfolded from a dict's keys must not pass for runs.
            outcomes = self._called("outcome") if self._table.values else self._named_outcomes()
            self["outcome"] += [column for column in outcomes if column.varies]
        elif faulty := [column for column in free if share(column, letters)]:
            self["basis" if share(faulty[0], pauli) else "projector"] = faulty[:1]

    def _named_outcomes(self) -> list[Column]:
        return [
            column
            for column in self._called("outcome")
            if self.options.alphabet or share(column, is_outcome) > 0.5
        ]

    def _holding_outcomes(self) -> list[Column]:
        return [
            column
            for column in self._free()
            if share(column, is_outcome) > 0.5 and not sounds_like(column.name, *_NEVER_OUTCOMES)
        ]

    def _outcomes(self) -> list[Column]:
        """One column of bits or signs, or one for each party."""
        qubits = sum(max(len(pauli(text)) for text in column.texts[:9]) for column in self["basis"])
        named = self._named_outcomes()
        candidates = named if len(named) in (1, qubits) else self._holding_outcomes()
        single = [column for column in candidates if share(column, _is_single) == 1]
        if len(single) > qubits:
            single = [column for column in single if column.varies]
        if len(single) == qubits > 1:
            return single

        def fitness(column: Column) -> tuple[float, bool, bool]:
            return share(column, is_outcome), column.varies, (column in single) == (qubits == 1)

        if self.options.alphabet and len(candidates) == qubits:  # outcomes need not be single bits
            return candidates
        if candidates:
            return [max(named or candidates, key=fitness)]
        # Faulty outcomes are reported with their line; a "result" may be an expectation value.
        return [column for column in self._called("outcome") if "result" not in words(column.name)][:1]

    def _find_named_amount(self) -> None:
        table, found = self._table, defaultdict(list)
        for column in [table.values] if table.values else self._free():
            role = _amount_named(column.name)
            if role != "count" or not numbers_the_rows(table, column, self._measured):
                found[role].append(column)
        totals = [column for column in found["count"] if re.fullmatch("n|total.*", words(column.name))]
        if not self["shots"] and totals == found["count"] and self._are_shots(totals, found):
            self["shots"], found["count"] = totals, []
        if not (self["shots"] or self.options.shots):  # whole numbers under "population" are counts
            found["probability"] = [one for one in found["probability"] if not "".join(one.texts).isdigit()]
        for role in (*["expectation"] * self._lacks_outcomes, "count", "rate", "probability"):
            columns = found[role]
            for preferred in ("coinc", "raw", "^(?!n$|total)"):
                columns = [
                    column for column in columns if re.search(preferred, words(column.name))
                ] or columns
            if len({column.name for column in columns}) < len(columns):
                raise table.refusal(
                    f"several columns are called {quoted(columns[0].name)}; if tables stand side by side, "
                    "put them under one another, and else give each column a name of its own"
                )
            if len(columns) > 1:
                raise which_counts(table, columns, role, self.options)
            if columns:
                self[role] = columns
                return

    def _are_shots(self, totals: list[Column], found: dict[str, list[Column]]) -> bool:
        """A column N is the counts, unless it takes fewer values than the numbers that it stands beside."""
        if len(totals) != 1 or (found["expectation"] and self._lacks_outcomes):
            return len(totals) == 1
        others = [column for column in self._numeric() if column is not totals[0] and column.varies]
        finer = [column for column in found["probability"] if len(column.texts) > len(totals[0].texts)]
        return bool(finer or (others and not totals[0].varies))

    def _find_unnamed_amount(self) -> None:
        table, may_be_shots = self._table, bool(self["outcome"])
        if self._lacks_outcomes and len(self._numeric()) > 1 and not (self["shots"] or self.options.shots):
            raise table.refusal(NO_OUTCOMES)
        if table.unfolded and table.values not in self._numeric():  # such as a plan that is not filled in
            raise table.refusal(
                f"the columns {listed(table.unfolded, 4)} hold no numbers; fill in the counts"
            )
        column = unnamed_count(table, self._numeric(), self._measured, may_be_shots, self.options)
        if column is None and (
            column := unnamed_count(table, self["shots"], self._measured, may_be_shots, self.options)
        ):
            self["shots"] = []
        if column is not None:
            self[self._amount_held(column)] = [column]
        elif not may_be_shots:
            raise table.refusal("no column holds counts; give rows such as 'HV,324' or 'XZ,01,137'")

    def _amount_held(self, column: Column) -> str:
        values = np.nan_to_num(rough_values([text.rstrip("% ") for text in column.texts]))
        is_small = np.abs(values).max() <= 1
        if self._lacks_outcomes and is_small:
            if values.min() >= 0 and words(column.name) != "value":  # they may be the chances of one sign
                raise self._table.refusal(
                    f"if {quoted(column.name)} holds expectation values, give "
                    f"{self.options.offer(columns=f'expectation={column.name}')}; "
                    "else give rows such as 'XZ,01,137'"
                )
            return "expectation"
        if (is_small and (values % 1).any()) or "%" in column.name + column[0]:
            return "probability"
        if is_per_time(column.name):
            return "rate"
        if sounds_like(column.name, "not counts"):
            raise self._table.refusal(
                f"{quoted(column.name)} does not sound like counts, and the error bars depend on their "
                "number; give the events themselves, in a column named 'counts'"
            )
        return "count"


def _spells_bases(column: Column, states: list[Column]) -> bool:
    """Whether it names bases by both their states, like HV, beside a column that says which was counted."""
    if not all(re.fullmatch(r"(?:HV|DA|RL|LR|PM|\+-)+", letters(text)) for text in column.texts):
        return False
    return any(one.varies and 2 * len(letters(one[0])) == len(letters(column[0])) for one in states)


def _is_single(cell: str) -> bool:
    return len(cell.strip("+-").split(".")[0]) < 2


def _amount_named(name: str) -> str:
    if is_uncertainty(name):  # as of "± counts"
        return ""
    if re.fullmatch("[<⟨].+[>⟩]", name):
        return "expectation"
    if sounds_like(name, "count"):
        return "rate" if is_per_time(name) else "probability" if "%" in name else "count"
    return next((role for role in AMOUNTS if sounds_like(name, role)), "")
