"""Which counts can have regions."""

from inregion.data.model import CountData
from inregion.data.span import dimensions_spanned
from inregion.limits import MAX_DIMENSION, MAX_REGION_DIMENSION
from inregion.spaces.process import ProcessSpace


def why_no_regions(data: CountData, fast: bool = False) -> str:
    """The reason as a sentence, or nothing if there can be regions."""
    if isinstance(data.space, ProcessSpace):
        return (
            "Credible regions are left out for a process. They are built for states, and would hold matrices "
            "that are no channels, or be measured by a prior that was not meant for processes."
        )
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
