"""Bayesian credible regions for quantum-state tomography, by in-region sampling.

The names in `__all__` are the public interface; the sub-packages may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from inregion.errors import InputError
from inregion.version import __version__

if TYPE_CHECKING:
    from inregion.api import certify
    from inregion.data.model import CountData
    from inregion.readers.load import load

__all__ = ["CountData", "InputError", "__version__", "certify", "load"]

# Imported on first use: every workflow job imports this package, and most need little of it.
_HOMES = {"certify": "inregion.api", "load": "inregion.readers.load", "CountData": "inregion.data.model"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'inregion' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
