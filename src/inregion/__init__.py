"""Error bars and Bayesian credible regions for quantum-state tomography.

The names in `__all__` are the public interface; the sub-packages may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from inregion.errors import InputError
from inregion.version import __version__

if TYPE_CHECKING:
    from inregion.analysis.certify import certify
    from inregion.analysis.compare import compare
    from inregion.analysis.plan import plan
    from inregion.data.model import CountData
    from inregion.readers.load import load, load_series
    from inregion.report.page import write_report
    from inregion.report.plots import plot
    from inregion.report.summary import summarise

__all__ = [
    "CountData",
    "InputError",
    "__version__",
    "certify",
    "compare",
    "load",
    "load_series",
    "plan",
    "plot",
    "summarise",
    "write_report",
]

# Imported on first use: every workflow job imports this package, and most need little of it.
_HOMES = {
    "CountData": "data.model",
    "certify": "analysis.certify",
    "compare": "analysis.compare",
    "load": "readers.load",
    "load_series": "readers.load",
    "plan": "analysis.plan",
    "plot": "report.plots",
    "summarise": "report.summary",
    "write_report": "report.page",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'inregion' has no attribute {name!r}")
    return getattr(import_module(f"inregion.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
