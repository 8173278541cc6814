"""What is wrong with a config whose keys are each valid alone. Every line names a key and a remedy."""

from collections.abc import Iterator
from dataclasses import fields

from inregion.limits import max_outcomes
from inregion.paper.simulation.design import SQUARE_ROOT, Design
from inregion.priors import names
from inregion.workflow import trials
from inregion.workflow.complaints import nearest
from inregion.workflow.config import Config, Experiment, Reading

DESIGN_KEYS = {field.name for field in fields(Design)}


def reference_faults(config: Config) -> Iterator[str]:
    present = [name for name, keys in config.experiments.items() if keys is not None]
    for group, listed in config.figures.lists.items():
        for name in (name for name in listed if name not in config.experiments):
            yield f"figures.{group} lists {name}, which is no experiment; {nearest(name, present)}"
    for name, sweep in config.sweeps.items():
        if sweep.experiment not in present:
            remedy = nearest(sweep.experiment, present)
            yield f"sweeps.{name}.experiment is {sweep.experiment}, which is no experiment; {remedy}"


def sweep_faults(config: Config) -> Iterator[str]:
    for name, sweep in config.sweeps.items():
        if (base := config.experiments.get(sweep.experiment)) is None:
            continue
        if base.data and sweep.repeats > 1:
            yield f"sweeps.{name}.repeats draws new counts, but {sweep.experiment} is measured; remove it"
        if sweep.parameter == "prior_scale" and "gaussian" not in base.priors:
            yield f"sweeps.{name}.prior_scale changes only the Gaussian prior; add it to {sweep.experiment}"


def experiment_faults(keys: Experiment, method: str) -> Iterator[str]:
    faults = list(_key_faults(keys, method))
    yield from faults or trials.faults(keys, _design(keys))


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
    if "fidelity" in (keys.quantities or ()) and keys.target is None:
        yield "quantities lists the fidelity, which needs a `target`; add one"
    if keys.data is not None:
        yield from (f"{key} is for simulations; remove it or `data`" for key in given if key in DESIGN_KEYS)
        return
    yield from (f"{key} needs `data`; add that or remove it" for key in given if key in Reading.model_fields)
    if keys.dimension is None:
        yield "dimension is missing; add it, or name a file in `data`"
    elif design := _design(keys):
        yield from _measurement_faults(design)
        yield from _rank_faults(design)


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
