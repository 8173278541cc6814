"""What was measured, as two operations: ρ ↦ tr(ρ E_j), and w ↦ Σ w_j E_j."""

from inregion.measurement.base import Measurement

__all__ = ["Measurement"]
