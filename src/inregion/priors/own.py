"""A prior that the user wrote, as a function of one density matrix."""

import importlib.util
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.priors import names
from inregion.priors.base import Prior
from inregion.spaces.basis import softened
from inregion.spaces.random import random_states

TRIAL_STATES = 40  # of each kind


@dataclass(frozen=True)
class OwnPrior(Prior):
    function: Callable[[Array], Any]
    origin: str  # how a message names it
    name: str = "custom"

    @classmethod
    def from_file(cls, path: Path) -> "OwnPrior":
        """This runs the file, as importing it would."""
        if path.stem.lower() in names.TITLES:
            raise InputError(f"the prior {path} has the name of a built-in one; rename the file")
        if not path.is_file():
            raise InputError(f"the prior {path} is no file; check its path")
        spec = importlib.util.spec_from_file_location(f"inregion_prior_{path.stem}", path)
        assert spec is not None
        sys.modules[spec.name] = module = importlib.util.module_from_spec(
            spec
        )  # dataclasses look for it there
        try:
            # Not by the loader, whose cached bytecode misses an edit within the same second.
            exec(compile(path.read_bytes(), path, "exec"), vars(module))
        except (Exception, SystemExit) as error:
            raise InputError(
                f"the prior {path} could not be run ({_described(error)}); correct it"
            ) from error
        if not callable(function := getattr(module, "log_prior", None)):
            raise InputError(f"the prior {path} must define a function log_prior(state); add it")
        return cls(function, f"log_prior of {path}", path.stem)

    def log_density(self, states: Array, data: CountData) -> Array:
        return np.array([self._at(state) for state in states.copy()])

    def check(self, dimension: int) -> None:
        """Try it on mixed and on nearly pure states, so that most faults show before any sampling."""
        rng = np.random.default_rng(0)
        nearly_pure = [softened(each, 1e-3) for each in random_states(rng, TRIAL_STATES, dimension, 1)]
        states = [*random_states(rng, TRIAL_STATES, dimension), *nearly_pure]
        first, again = ([self._at(state.copy()) for state in states] for _ in range(2))
        if not np.allclose(first, again):
            raise InputError(
                f"{self.origin} gave two values for one state; it must depend on the state alone"
            )

    def _at(self, state: Array) -> float:
        try:
            value = self.function(state)
        except (Exception, SystemExit) as error:
            raise InputError(f"{self.origin} failed for a state ({_described(error)}); correct it") from error
        if not isinstance(value, float):
            value = self._as_real(value)
        if value == -math.inf:
            raise InputError(
                f"{self.origin} returned −inf, but the prior must be positive for every state of full rank; "
                "replace the hard limit by a steep but smooth penalty"
            )
        if not math.isfinite(value):
            raise InputError(
                f"{self.origin} returned {value}; it must return a finite number for every state"
            )
        return value

    def _as_real(self, value: Any) -> float:
        """A trace of Hermitian matrices is complex in type, and real but for rounding."""
        is_array = isinstance(value, np.ndarray) and value.ndim == 0 and value.dtype.kind in "iufc"
        is_number = is_array or (isinstance(value, int | complex | np.number) and not isinstance(value, bool))
        if is_number and not abs(value.imag) > 1e-8 * (1 + abs(value.real)):
            return float(value.real)
        shown = f"an array of shape {value.shape}" if isinstance(value, np.ndarray) else f"{value!r:.60}"
        raise InputError(f"{self.origin} returned {shown}; it must return one real number, the log density")


def _described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"
