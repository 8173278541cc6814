"""The words for a process, which as a rule is an attempt at a gate."""

from itertools import product

from inregion.report.answer import Table, is_complete
from inregion.report.printable import printable
from inregion.report.rounding import measured
from inregion.report.subjects.base import Subject


class Process(Subject):
    noun, plural = "process", "processes"

    def system(self) -> str:
        return self.space.description.capitalize()

    def notes(self) -> list[str]:
        """Tools disagree on the names of the fidelities, so the definitions always stand beside them."""
        gate, levels = self.facts["process"]["gate"], self.space.system.dimension
        aim = (
            f"The ideal gate U is {gate}." if gate else "No ideal gate was given; name one to get a fidelity."
        )
        meanings = [
            printable(f"{name}: {each['meaning'].removeprefix(f'{name}: ')}.")
            for name, each in self.facts["quantities"].items()
        ]
        return [f"{aim} The dimension d is {levels}.", *meanings, *self.conclusions()]

    def experiment(self) -> str:
        kind = "Process tomography" if is_complete(self.facts) else "Incomplete process tomography"
        gate = self.facts["process"]["gate"]
        return f"{kind} of {self.space.system.description}" + (f" (ideal gate: {gate})" if gate else "")

    def conclusions(self) -> list[str]:
        if self.facts["process"]["includes_readout_errors"]:
            return ["The numbers include the errors of state preparation and of readout."]
        return [
            "The numbers include the errors of state preparation, and any of readout that the calibration "
            "misses."
        ]

    def spare_outcomes(self) -> str:
        is_usual = self.space.qubits and is_complete(self.facts)
        return "all six inputs of each qubit" if is_usual else "further inputs and bases"

    def outcome_order(self) -> str:
        return f"Each outcome is named by its input and by what was measured. {self.order()}"

    def order(self) -> str:
        if self.space.system.qubits < 2:
            return ""
        side = "right" if self.facts["process"]["numbered_from_right"] else "left"
        return f"In every name, qubit 0 is on the {side}."

    def operators(self) -> str:
        if self.space.qubits:
            return f"The P are the Pauli operators. {self.order()}"
        return (
            "The P are the identity and Gell-Mann's matrices, scaled to tr P² = d. X01 and Y01 act between "
            "the levels 0 and 1, and Z1, Z2, … are diagonal."
        )

    def element_table(self) -> Table:
        """Of the transfer matrix. Empty where there are no errors."""
        matrix, names = self.facts["ptm"], self.facts["process"]["operators"]
        if matrix["error"] is None:
            return []
        table = [["output", "input", "estimate ± error", "ideal"]]
        for row, column in product(range(len(names)), repeat=2):
            value = measured(*(_tidy(matrix[key][row][column]) for key in ("estimate", "error")))
            ideal = f"{round(matrix['target'][row][column], 4):zg}" if matrix["target"] else ""
            table.append([names[row], names[column], value, ideal])
        return table if matrix["target"] else [row[:-1] for row in table]


class LossyProcess(Process):
    def conclusions(self) -> list[str]:
        selection = "They are post-selected on detection, and so do not count a loss that all inputs share."
        return [f"{each} {selection}" for each in super().conclusions()]


def _tidy(value: float | None) -> float | None:
    """An element that the trace fixes is exact, but for rounding."""
    return value and round(value, 12)
