"""The words for a state."""

import re
from collections.abc import Iterable

from inregion.quantities.fidelity import Fidelity
from inregion.quantities.negativity import Negativity
from inregion.report.answer import is_complete, listed
from inregion.report.facts import Facts
from inregion.report.subjects.base import Subject

# The reader's own sentence, which results of every release hold.
_KEPT = re.compile(r"The state is that of qubit\(s\) ([\d, ]+), in this order.*?(summed over)?\.")
_PARTIES = {frozenset([2]): "qubit", frozenset([3]): "qutrit"}


class State(Subject):
    noun, plural = "state", "states"

    def system(self) -> str:
        return f"Dimension {self.space.dimension} ({self.space.description})"

    def notes(self) -> list[str]:
        notes, target = [], self.facts["target"]
        if target:
            notes.append(f"The target σ is {target['name']}; the fidelity is (tr √(√σ ρ √σ))².")
        phrases = [each["phrase"] for each in self.facts["quantities"].values()]
        if Negativity.phrase in phrases and len(self.space.dims) > 2:
            notes.append(f"The negativity is that {self._cut()}.")
        return notes + self._verdicts()

    def details(self) -> list[str]:
        found, lines = self.facts["details"], []
        if phases := found["best_phases"]:
            if self.space.qubits:
                where, angles = "|1⟩", [f"{each[1]:z.3f}" for each in phases]
            else:
                where, angles = "the levels", [_vector(each) for each in phases]
            lines.append(
                f"The target comes closest to the maximum-likelihood state with the phases {listed(angles)} "
                f"(in radians) on {where} of each {self._party} in turn. Other phases may do as well."
            )
        if found["best_unitaries_real"]:
            lines.append("The best local unitaries are stored as best_unitaries_real and _imag.")
        if settings := found["chsh_settings"]:
            a, other_a, b, other_b = map(_vector, settings)
            lines.append(
                f"The maximum-likelihood state has its largest CHSH value along the Bloch vectors "
                f"a = {a} and a' = {other_a} of the first qubit, and b = {b} and b' = {other_b} of the "
                "second. The value is inferred from the state, and is no Bell test."
            )
        return lines

    def experiment(self) -> str:
        kind = "State tomography" if is_complete(self.facts) else "An informationally incomplete measurement"
        if kept := self._kept():
            qubits, others = kept[1].split(", "), ", the others traced out" if kept[2] else ""
            return f"{kind} of qubit{'s' * (len(qubits) > 1)} {listed(qubits)} (numbered from 0{others})"
        are_unlike = len(set(self.space.dims)) > 1
        return (
            kind if self.space.qubits else f"{kind} of {'a system of ' * are_unlike}{self.space.description}"
        )

    def phrase(self, quantity: Facts) -> str:
        phrase: str = quantity["phrase"]
        if phrase.startswith(Fidelity.phrase) and self.facts["target"]:
            return (
                f"{Fidelity.phrase} to {self.facts['target']['name']}{phrase.removeprefix(Fidelity.phrase)}"
            )
        return f"{phrase} {self._cut()}" if phrase == Negativity.phrase else phrase

    def conclusions(self) -> list[str]:
        verdicts = self.facts["verdicts"]
        if verdicts["genuinely_entangled"]:
            return [
                f"The fidelity exceeds {self._threshold()}, which shows genuine multipartite entanglement."
            ]
        return ["The negativity shows that the state is entangled."] if verdicts["entangled"] else []

    def spare_outcomes(self) -> str:
        qubits = self.space.qubits
        return f"all {6**qubits:,} projectors" if self.facts["outcomes"] == 4**qubits else "further settings"

    def _verdicts(self) -> list[str]:
        """A criterion that is not met shows nothing."""
        verdicts, lines = self.facts["verdicts"], []
        if verdicts["entangled"]:
            lines.append("Entanglement is shown: the negativity's interval lies above zero.")
        elif verdicts["entangled"] is not None:
            lines.append("The negativity does not show entanglement, which does not rule it out.")
        if verdicts["genuinely_entangled"] is not None and self._threshold() == "1":
            lines.append("The fidelity to this target cannot show genuine multipartite entanglement.")
        elif verdicts["genuinely_entangled"] is not None:
            bound = f"{self._threshold()}, the most that a state without it can reach"
            lines.append(
                f"Genuine multipartite entanglement is shown: the fidelity's interval lies above {bound}."
                if verdicts["genuinely_entangled"]
                else "Genuine multipartite entanglement is not shown, which does not rule it out: the "
                f"fidelity's interval does not lie above {bound}."
            )
        return lines

    def _threshold(self) -> str:
        return f"{self.facts['verdicts']['genuinely_entangled_threshold']:.4g}"

    @property
    def _party(self) -> str:
        return _PARTIES.get(frozenset(self.space.dims), "subsystem")

    def _cut(self) -> str:
        places, cut, kept = range(len(self.space.dims)), self.facts["cut"] or [0], self._kept()
        if len(places) == 2:
            return f"between the two {self._party}s"
        if cut == [0] and not kept:
            return f"between the first {self._party} and the rest"
        numbers = kept[1].split(", ") if kept else list(map(str, places))

        def side(chosen: list[int]) -> str:
            return f"{self._party}{'s' * (len(chosen) > 1)} {', '.join(numbers[each] for each in chosen)}"

        rest = "the rest" if len(cut) == 1 else side([each for each in places if each not in cut])
        return f"between {side(cut)} and {rest}" + ("" if kept else " (numbered from 0)")

    def _kept(self) -> re.Match[str] | None:
        return next(filter(None, map(_KEPT.fullmatch, self.facts["conventions"])), None)


def _vector(values: Iterable[float | None]) -> str:
    """Less what only pads it."""
    return f"({', '.join(f'{each:z.3f}' for each in values if each is not None)})"
