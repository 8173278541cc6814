"""Time and memory of each job, from D, M and the effort: for batches, priorities and cluster requests."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

START_SECONDS = 1.5  # imports
BATCH_SECONDS = 25  # long enough to dwarf the imports, short enough to lose to a crash


@dataclass(frozen=True)
class Cost:
    seconds: float  # typical, on one core
    megabytes: float  # at most

    def megabytes_to_ask(self, attempt: int) -> int:
        return math.ceil(self.megabytes) * 2 ** (attempt - 1)

    def minutes_to_ask(self, attempt: int) -> int:
        """Five minutes to start and to compile, and five times the typical time."""
        return math.ceil(5 + 5 * self.seconds / 60) * 2 ** (attempt - 1)


def drawing(cases: int) -> Cost:
    return Cost(2 * START_SECONDS + 0.3 * cases, 500 + 10 * cases)


class Costs:
    """For one experiment."""

    def __init__(self, dimension: int, outcomes: int) -> None:
        self.dimension, self.outcomes = dimension, outcomes
        self.entries = outcomes * dimension**2
        self.data = self._cost(2e-6 * self.entries)
        self.estimate = self._cost(1e-6 * self.entries)
        self.theory = self._cost(1e-6 * self.entries)
        self.ladder = self._cost(1 + 7e-6 * self.entries)
        self.region = self._cost(1e-6 * self.entries)

    def interior(self, levels: int) -> Cost:
        return self._cost(levels * 2e-8 * self.entries)

    def study(self, points: int) -> Cost:
        return self._cost(points * self._paper_step_seconds())

    def levels(self, settings: Mapping[str, Any], count: int) -> Cost:
        return self._cost(count * self._level_seconds(settings))

    def batches(self, settings: Mapping[str, Any]) -> int:
        return math.ceil(settings["levels"] * self._level_seconds(settings) / BATCH_SECONDS)

    def _level_seconds(self, settings: Mapping[str, Any]) -> float:
        if settings["method"] == "paper":
            return settings["min_steps"] * self._paper_step_seconds()
        for_error = max(4e5, 5000 * self.dimension**2) * (0.0025 / settings["target_error"]) ** 2
        for_convergence = 4000 * self.dimension**2
        steps = min(max(for_error, for_convergence, settings["min_steps"]), settings["max_steps"])
        return steps * (3e-7 + 1.1e-9 * self.outcomes)

    def _paper_step_seconds(self) -> float:
        return 5e-7 + 5e-8 * self.dimension**2 + 3e-10 * self.dimension**4

    def _cost(self, seconds: float) -> Cost:
        # Snakemake on the node and the interpreter with its compiler, then a dozen copies of the effects.
        return Cost(START_SECONDS + seconds, 900 + 12 * 16 * self.entries / 2**20)
