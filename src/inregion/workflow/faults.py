"""What is wrong with a config whose keys are each valid alone. Every line names a key and a remedy."""

from collections.abc import Iterator
from dataclasses import fields
from math import prod

from inregion.limits import MAX_QUBITS, max_outcomes
from inregion.paper.simulation.design import SQUARE_ROOT, Design
from inregion.priors import names
from inregion.workflow import trials
from inregion.workflow.complaints import nearest
from inregion.workflow.config import Config, Experiment, Reading, Simulation

DESIGN_KEYS = {field.name for field in fields(Design)}


def reference_faults(config: Config) -> Iterator[str]:
    present = [name for name, keys in config.experiments.items() if keys is not None]
    for group, listed in config.figures.lists.items():
        for name in (name for name in listed if name not in config.experiments):
            yield f"figures.{group} lists {name}, which is no experiment; {nearest(name, present)}"
        for name in listed:
            if obstacle := _why_not_sampled(config.experiments.get(name)):
                yield f"figures.{group} lists {name}, {obstacle} take it out of the list"
    for name, sweep in config.sweeps.items():
        if sweep.experiment not in present:
            remedy = nearest(sweep.experiment, present)
            yield f"sweeps.{name}.experiment is {sweep.experiment}, which is no experiment; {remedy}"


def sweep_faults(config: Config) -> Iterator[str]:
    for name, sweep in config.sweeps.items():
        if (base := config.experiments.get(sweep.experiment)) is None:
            continue
        if obstacle := _why_not_sampled(base):
            yield f"sweeps.{name}.experiment is {sweep.experiment}, {obstacle} sweep another experiment"
        if base.data and sweep.repeats > 1:
            yield f"sweeps.{name}.repeats draws new counts, but {sweep.experiment} is measured; remove it"
        if sweep.parameter == "prior_scale" and "gaussian" not in base.priors:
            yield f"sweeps.{name}.prior_scale changes only the Gaussian prior; add it to {sweep.experiment}"


def experiment_faults(keys: Experiment, method: str) -> Iterator[str]:
    if faults := list(_key_faults(keys, method)):
        yield from faults
        return
    yield from trials.faults(keys, _design(keys))
    if keys.asks or keys.is_process:
        from inregion.workflow.questions import question_faults  # slow to import

        yield from question_faults(keys)


def _why_not_sampled(keys: Experiment | None) -> str:
    """With the start of the remedy."""
    if keys and keys.data and keys.is_process:
        return "which is a process and so has no regions;"
    return "which is `fast` and so samples no regions; remove that key, or" if keys and keys.fast else ""


def _design(keys: Experiment) -> Design | None:
    return None if keys.data else Design(**keys.model_dump(include=DESIGN_KEYS, exclude_none=True))


def _key_faults(keys: Experiment, method: str) -> Iterator[str]:
    given = keys.model_dump(exclude_none=True, exclude_unset=True)
    if keys.max_steps < keys.min_steps:
        yield f"max_steps is {keys.max_steps}; give at least min_steps"
    if (method, keys.sampler) == ("paper", "gradient"):
        yield "sampler is gradient, but the method `paper` is a hit-and-run; change one of the two"
    for prior in keys.priors:
        if keys.sampler == "gradient" and prior not in names.IN_KERNELS:
            yield f"sampler is gradient, which cannot take the prior {prior}; choose hit-and-run or auto"
        elif keys.fast and prior not in names.IN_KERNELS:
            yield f"fast has no closed form for the prior {prior}; remove one of the two"
    if keys.dims and not keys.qubits and prod(keys.dims) > 2**MAX_QUBITS:
        yield f"dims is {keys.dims}; give numbers whose product is at most {2**MAX_QUBITS}"
    if keys.data is not None:
        misplaced = (key for key in given if key in Simulation.model_fields)
        yield from (f"{key} is for simulations; remove it or `data`" for key in misplaced)
        yield from _process_faults(keys) if keys.is_process else ()
        return
    for key in given:
        if key in ("process", "lossy", "gate"):
            yield f"{key} needs `data`, since only states are simulated; add that or remove it"
        elif key in Reading.model_fields:
            yield f"{key} needs `data`; add that or remove it"
    if keys.dimension is None:
        yield "dimension is missing; add it, or name a file in `data`"
    elif design := _design(keys):
        yield from _measurement_faults(design)
        yield from _rank_faults(design)
        if design.space.dimension != design.dimension:
            yield f"dims is {keys.dims}; give numbers whose product is the dimension, {design.dimension}"


def _process_faults(keys: Experiment) -> Iterator[str]:
    cause = next(key for key in ("gate", "lossy", "process") if getattr(keys, key))
    if keys.process is False:
        yield f"process is false, but `{cause}` belongs to a process; remove one of the two"
    if keys.target:
        yield f"target belongs to a state, and `{cause}` to a process; name the intended gate with `gate`"
    for key in ("observables", "cut", "priors", "prior_scale"):
        if getattr(keys, key) not in (Experiment.model_fields[key].default, {}):
            yield f"{key} belongs to a state, and `{cause}` to a process; remove one of the two"


def _measurement_faults(design: Design) -> Iterator[str]:
    dimension, outcomes, size = design.dimension, design.outcomes, design.size
    if needed := design.missing_dimension:
        yield f"measurement is {design.measurement}, which needs {needed}; change it or the dimension"
    elif design.measurement != SQUARE_ROOT and outcomes not in (None, size and size[0]):
        yield f"outcomes is for square-root measurements, and not for {design.measurement}; set it to null"
    elif outcomes is not None and not dimension**2 <= outcomes <= max_outcomes(dimension):
        yield (
            f"outcomes is {outcomes}; at dimension {dimension}, give from {dimension**2} "
            f"(D², the fewest that determine a state) to {max_outcomes(dimension)}"
        )
    elif size:
        yield from trials.copies_faults(design, *size)


def _rank_faults(design: Design) -> Iterator[str]:
    for key, rank in (("true_rank", design.true_rank), ("rank", design.rank)):
        if rank is not None and rank > design.dimension:
            yield f"{key} is {rank}; give at most the dimension, {design.dimension}"
        elif rank is not None and rank < design.dimension and design.clear_at is not None:
            yield f"{key} is {rank}, but clear_at asks for a state of full rank; remove one of the two"
