"""What the rules in workflow/ need of Python: the checked config, costs, and what Snakemake cannot see."""

from importlib import import_module
from pathlib import Path
from types import ModuleType

_PACKAGE = Path(__file__).resolve().parents[1]
# The folder of the shipped Snakefile: inside the package in a wheel, and else the checkout.
TEMPLATE = _PACKAGE / "project" if (_PACKAGE / "project").is_dir() else _PACKAGE.parents[1]


def __getattr__(name: str) -> ModuleType:
    if name != "layout":  # which the Snakefile of 1.0.0 imports
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module("inregion.workflow.rules")
