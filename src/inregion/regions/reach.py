"""Which counts can have regions."""

from inregion.data.model import CountData
from inregion.data.span import dimensions_spanned
from inregion.limits import MAX_DIMENSION, MAX_REGION_DIMENSION


def why_no_regions(data: CountData, fast: bool = False) -> str:
    """The reason as a sentence, or nothing if there can be regions."""
    if (spanned := dimensions_spanned(data)) < data.dimension**2:
        return (
            f"Regions are left out, because the measurement is not informationally complete: it spans "
            f"{spanned:,} of {data.dimension**2:,} dimensions, and the prior alone would shape the rest."
        )
    if data.dimension > MAX_REGION_DIMENSION:
        return (
            "Regions are left out beyond six qubits, where sampling them would take too long. "
            "Keep fewer qubits to get the regions of a subsystem."
        )
    if fast and data.dimension > MAX_DIMENSION:
        return "Regions are left out, because their closed form ends at five qubits. Run without --fast."
    return ""
