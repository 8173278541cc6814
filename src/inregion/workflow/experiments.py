"""The experiments that a config asks for, with defaults filled in and sweeps unrolled."""

from collections.abc import Iterator
from dataclasses import fields

from inregion.limits import MAX_COPIES, max_outcomes
from inregion.paper.simulation.design import Design
from inregion.workflow.complaints import bad_config, nearest
from inregion.workflow.config import Config, Experiment, Sampling

_SIMULATED = [field.name for field in fields(Design)]
_MEASURED = Experiment.model_fields.keys() - {*Sampling.model_fields, *_SIMULATED, "priors", "prior_scale"}


class Subject(Experiment):
    """One folder under experiments/. A sweep's share the randomness of its base, so only its key varies."""

    simulation_name: str
    simulation_seed: int
    sweep: str | None = None


def subjects(config: Config) -> dict[str, Subject]:
    """Raise one error that lists every fault, or return the experiments, the smallest first."""
    found: dict[str, Subject] = {}
    faults = list(_reference_faults(config))
    for name, place, keys in _entries(config):
        faults += [f"{place}.{fault}" for fault in _faults(keys, config.method)]
        if name.lower() in map(str.lower, found):
            faults.append(f"{place} would share the folder {name} with another experiment; rename it")
        if name in config.figures.densities and keys.dimension not in (2, None):
            faults.append(f"figures.densities lists {name}, whose dimension is not 2; list qubits only")
        found[name] = keys
    if faults:
        raise bad_config(dict.fromkeys(faults))
    # Never in the config's order, or reordering its keys would change the summary.
    return dict(sorted(found.items(), key=lambda item: (item[1].sweep or "", item[1].dimension or 0)))


def _entries(config: Config) -> Iterator[tuple[str, str, Subject]]:
    """Name, place in the config, and keys."""
    inherited, bases = config.model_dump(include=set(Sampling.model_fields)), {}
    for name, own in sorted(config.experiments.items()):
        if own is not None:
            keys = inherited | own.model_dump(exclude_unset=True)
            bases[name] = Subject(**keys, simulation_name=name, simulation_seed=keys["seed"])
            yield name, f"experiments.{name}", bases[name]
    for name, sweep in sorted(config.sweeps.items()):
        for value in getattr(sweep, sweep.parameter) if sweep.experiment in bases else []:
            label = value if isinstance(value, int) else f"{value:.12g}".replace("+", "")
            member = bases[sweep.experiment].model_copy(update={sweep.parameter: value, "sweep": name})
            yield f"{name}-{label}", f"sweeps.{name}", member


def _reference_faults(config: Config) -> Iterator[str]:
    present = [name for name, keys in config.experiments.items() if keys is not None]
    for group, names in config.figures.lists.items():
        for name in (name for name in names if name not in config.experiments):
            yield f"figures.{group} lists {name}, which is no experiment; {nearest(name, present)}"
    for name, sweep in config.sweeps.items():
        if sweep.experiment not in present:
            remedy = nearest(sweep.experiment, present)
            yield f"sweeps.{name}.experiment is {sweep.experiment}, which is no experiment; {remedy}"


def _faults(keys: Subject, method: str) -> Iterator[str]:
    given = keys.model_dump(exclude_none=True, exclude_unset=True)
    if keys.max_steps < keys.min_steps:
        yield f"max_steps is {keys.max_steps}; give at least min_steps"
    if (method, keys.sampler) == ("paper", "gradient"):
        yield "sampler is gradient, but the method `paper` is a hit-and-run; change one of the two"
    if keys.data is not None:
        yield from (f"{key} is for simulations; remove it or `data`" for key in _SIMULATED if key in given)
        return
    yield from (f"{key} needs `data`; add that or remove it" for key in given if key in _MEASURED)
    missing = [key for key in ("dimension", "outcomes", "copies_per_outcome") if key not in given]
    yield from (f"{key} is missing; add it, or name a file in `data`" for key in missing)
    if not missing:
        yield from _design_faults(Design(**{key: given[key] for key in _SIMULATED if key in given}))


def _design_faults(design: Design) -> Iterator[str]:
    dimension, outcomes = design.dimension, design.outcomes
    if not dimension**2 <= outcomes <= max_outcomes(dimension):
        yield (
            f"outcomes is {outcomes}; at dimension {dimension}, give from {dimension**2} "
            f"(D², the fewest that determine a state) to {max_outcomes(dimension)}"
        )
    elif not 1 <= outcomes * design.copies_per_outcome <= MAX_COPIES:
        yield (
            f"copies_per_outcome is {design.copies_per_outcome:g}; give a number that makes "
            f"from 1 to {MAX_COPIES:g} copies in all"
        )
    for key, rank in (("true_rank", design.true_rank), ("rank", design.rank)):
        if rank is not None and rank > dimension:
            yield f"{key} is {rank}; give at most the dimension, {dimension}"
        elif rank is not None and rank < dimension and design.clear_at is not None:
            yield f"{key} is {rank}, but clear_at asks for a state of full rank; remove one of the two"
