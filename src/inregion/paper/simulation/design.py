"""What a simulated experiment is asked to be."""

from collections.abc import Sequence
from dataclasses import dataclass

from inregion.spaces.space import Space

SQUARE_ROOT = "square-root"
MEASUREMENTS = (SQUARE_ROOT, "sic", "mub", "pauli")  # anything else is a file
MAX_SIC_DIMENSION = 16  # beyond, the search for its fiducial ket takes long


@dataclass(frozen=True)
class Design:
    dimension: int
    outcomes: int | None = None  # of a square-root measurement, by default D³
    copies_per_outcome: float = 500
    true_rank: int | None = None  # of a random true state; by default `rank`, or else full
    rank: int | None = None  # of the ML estimate; by default whatever comes
    clear_at: float | None = None  # Case A: the region of this credibility does not touch the boundary
    measurement: str = SQUARE_ROOT
    state: str | None = None  # a name or a file, as for a target; by default a random one
    white_noise: float | None = None
    dims: Sequence[int] | None = None  # of the subsystems; by default qubits if possible, or else one system

    @property
    def space(self) -> Space:
        return Space(tuple(self.dims)) if self.dims else Space.of_dimension(self.dimension)

    @property
    def size(self) -> tuple[int, int] | None:
        """The outcomes and the settings, unless a file must say."""
        dimension, qubits = self.dimension, self.dimension.bit_length() - 1
        return {
            SQUARE_ROOT: (self.outcomes or dimension**3, 1),
            "sic": (dimension**2, 1),
            "mub": (dimension * (dimension + 1), dimension + 1),
            "pauli": (6**qubits, 3**qubits),
        }.get(self.measurement)

    @property
    def missing_dimension(self) -> str:
        """If its measurement does not exist in this dimension, those in which it does."""
        dimension = self.dimension
        is_qubits, is_prime = dimension.bit_count() == 1, all(dimension % k for k in range(2, dimension))
        return {
            "sic": "" if dimension <= MAX_SIC_DIMENSION else f"a dimension of at most {MAX_SIC_DIMENSION}",
            "mub": "" if is_qubits or is_prime else "a dimension that is a prime or a power of two",
            "pauli": "" if is_qubits else "a dimension that is a power of two",
        }.get(self.measurement, "")
