"""The seam between the one report and the kinds of space."""

from abc import ABC, abstractmethod

from inregion.report.facts import Facts, space_of


class Subject(ABC):
    noun: str  # it also names the template of the page, and the matrices in `plots.py`
    plural: str

    def __init__(self, facts: Facts) -> None:
        self.facts, self.space = facts, space_of(facts)

    @abstractmethod
    def system(self) -> str:
        """Such as "Dimension 4 (2 qubits)"."""

    @abstractmethod
    def notes(self) -> list[str]:
        """What the numbers to quote mean and show. Without measured numbers, so a series can share them."""

    def details(self) -> list[str]:
        """What else was found."""
        return []

    @abstractmethod
    def experiment(self) -> str:
        """How the sentence for an article begins."""

    def phrase(self, quantity: Facts) -> str:
        """How that sentence names a quantity."""
        return str(quantity["phrase"])

    @abstractmethod
    def conclusions(self) -> list[str]:
        """What an article must say after that sentence."""

    @abstractmethod
    def spare_outcomes(self) -> str:
        """What else to measure, so that the fit can be tested."""

    def outcome_order(self) -> str:
        return "In the name of an outcome, the first qubit is on the left." if self.space.qubits else ""
