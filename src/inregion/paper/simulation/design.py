"""What a simulated experiment is asked to be."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Design:
    dimension: int
    outcomes: int
    copies_per_outcome: float
    true_rank: int | None = None  # of the true state; by default `rank`, or else full
    rank: int | None = None  # of the ML estimate; by default whatever comes
    clear_at: float | None = None  # Case A: the region of this credibility does not touch the boundary

    @property
    def copies(self) -> int:
        return round(self.outcomes * self.copies_per_outcome)
