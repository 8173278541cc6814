"""The experiments that a config asks for, with defaults filled in and sweeps unrolled."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import Field

from inregion.paper.simulation.design import SQUARE_ROOT, Design
from inregion.priors import names
from inregion.workflow import old_folders
from inregion.workflow.complaints import bad_config
from inregion.workflow.config import Config, Experiment, Sampling, Sweep
from inregion.workflow.faults import DESIGN_KEYS, experiment_faults, reference_faults, sweep_faults


class Subject(Experiment):
    """One folder under experiments/. Its `priors` are names, and its `outcomes` are filled in."""

    prior_files: dict[str, str] = Field(default_factory=dict)  # by name
    simulation_seed: int
    # Or, for a sweep's member with counts of its own, all that `simulate_again` needs. The rules of 1.1.0
    # hand on this value whole, and would drop a new key.
    simulation_name: str | dict[str, Any]
    sweep: str | None = None
    swept_value: Any = None
    repeat: int = 1

    @property
    def has_report(self) -> bool:
        return bool(self.data or ((self.asks or self.fast) and not self.sweep))

    def has_counts_of(self, base: "Subject") -> bool:
        """For a member of a sweep over `base`."""
        return (self.simulation_name, self.dimension) == (base.simulation_name, base.dimension)

    @property
    def design_texts(self) -> list[str]:
        """What may name a file for the simulation, in this experiment and in the one that it repeats."""
        base = self.simulation_name["base"] if isinstance(self.simulation_name, dict) else {}
        return [
            text
            for text in (self.measurement, self.state, base.get("measurement"), base.get("state"))
            if text
        ]


def subjects(config: Config, rules_of: str = "1.1.0") -> dict[str, Subject]:
    """Raise one error that lists every fault, or return the experiments, the smallest first.

    `rules_of` is the release that wrote the rules, which did not yet say so in 1.1.0.
    """
    found: dict[str, Subject] = {}
    faults = [*old_folders.faults(config, rules_of), *reference_faults(config), *sweep_faults(config)]
    if faults:
        raise bad_config(faults)
    for name, place, keys in _entries(config):
        faults += [f"{place}.{fault}" for fault in experiment_faults(keys, config.method)]
        if name.lower() in map(str.lower, found):
            faults.append(f"{place} would share the folder {name} with another experiment; rename it")
        if name in config.figures.densities and keys.dimension not in (2, None):
            faults.append(f"figures.densities lists {name}, whose dimension is not 2; list qubits only")
        found[name] = _filled_in(keys)
    if faults:
        raise bad_config(dict.fromkeys(faults))
    # Never in the config's order, or reordering its keys would change the summary.
    return dict(
        sorted(
            found.items(),
            key=lambda item: (item[1].sweep or "", 0 if item[1].sweep else item[1].dimension or 0),
        )
    )


def _entries(config: Config) -> Iterator[tuple[str, str, Subject]]:
    """Name, place in the config, and keys."""
    inherited, bases = config.model_dump(include=set(Sampling.model_fields)), {}
    for name, own in sorted(config.experiments.items()):
        if own is not None:
            keys = inherited | own.model_dump(exclude_unset=True)
            bases[name] = Subject(**keys, simulation_name=name, simulation_seed=keys["seed"])
            yield name, f"experiments.{name}", bases[name]
    for name, sweep in sorted(config.sweeps.items()):
        for value in sweep.values:
            for repeat in range(1, sweep.repeats + 1):
                member = _member(bases[sweep.experiment], sweep, value, repeat)
                folder = f"{name}-{_label(value)}" + (f"-r{repeat}" if repeat > 1 else "")
                yield folder, f"sweeps.{name}", member.model_copy(update={"sweep": name})


def _member(base: Subject, sweep: Sweep, value: Any, repeat: int) -> Subject:
    """Only the swept key differs from the base, and the counts if they depend on it or are repeated."""
    key = sweep.parameter
    changes = {key: [value] if key == "priors" else value, "swept_value": value, "repeat": repeat}
    if key == "measurement" and value != SQUARE_ROOT:
        changes["outcomes"] = None
    if key == "state":
        changes["true_rank"] = None
    member = base.model_copy(update=changes)
    if sweep.repeats == 1 and (key not in DESIGN_KEYS or key == "dimension"):
        return member
    origin = member if key == "dimension" else base  # nothing carries over to another dimension
    again = {
        "name": base.simulation_name,
        "base": origin.model_dump(include=DESIGN_KEYS, exclude_none=True),
        "stream": f"{_label(value) if key in DESIGN_KEYS else ''} {repeat}",
    }
    return member.model_copy(update={"simulation_name": again, "rank": None, "clear_at": None})


def _label(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.12g}".replace("+", "")
    is_file = re.search(r"\.[a-z]\w*$", str(value))
    return re.sub(r"[^\w.+-]", "_", Path(value).stem if is_file else str(value))


def _filled_in(keys: Subject) -> Subject:
    filled: dict[str, Any] = {
        "priors": [names.name_of(prior) for prior in keys.priors],
        "prior_files": {names.name_of(prior): prior for prior in keys.priors if names.is_file(prior)},
    }
    if keys.dimension and not keys.data:
        design = Design(**keys.model_dump(include=DESIGN_KEYS, exclude_none=True))
        filled |= {
            "copies_per_outcome": float(design.copies_per_outcome),
            "outcomes": design.size and design.size[0],
        }
    return keys.model_copy(update=filled)
