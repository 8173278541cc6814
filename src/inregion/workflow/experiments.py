"""The experiments that a config asks for, with defaults filled in, sweeps unrolled and sizes known."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from inregion.errors import InputError
from inregion.limits import MAX_COPIES, max_outcomes
from inregion.simulation.design import Design
from inregion.stages.fingerprint import file_digest
from inregion.storage.header import read_header
from inregion.workflow import layout
from inregion.workflow.complaints import bad_config, nearest
from inregion.workflow.config import Config, Experiment, Sampling

_DESIGN = [field.name for field in fields(Design)]


@dataclass(frozen=True)
class Subject:
    """One folder under experiments/."""

    name: str
    keys: Experiment  # with those of the top level filled in
    origin: dict[str, Any]  # all that decides its data.nc, and its dimension and outcomes
    sweep: str | None = None

    @property
    def files(self) -> dict[str, str]:
        return _files(self.keys)


def subjects(config: Config) -> dict[str, Subject]:
    """Raise one error that lists every fault, or return the experiments, the smallest first."""
    found: dict[str, Subject] = {}
    faults = list(_reference_faults(config))
    inherited = config.model_dump(include=set(Sampling.model_fields))
    for name, place, own, base, sweep in _entries(config):
        keys = own.model_copy(update=inherited | own.model_dump(exclude_unset=True))
        own_faults = [f"{place}.{fault}" for fault in _faults(keys)]
        if keys.max_steps < keys.min_steps:
            where = f"{place}." if own.model_fields_set & {"min_steps", "max_steps"} else ""
            own_faults.append(f"{where}max_steps is {keys.max_steps}; give at least min_steps")
        if name.lower() in map(str.lower, found):
            own_faults.append(f"{place} would share the folder {name} with another experiment; rename it")
        if not own_faults:
            try:
                stored = Path(config.outdir, layout.DATA.format(experiment=name))
                found[name] = Subject(name, keys, _origin(keys, _stream(config, base), stored), sweep)
            except (InputError, OSError) as error:
                own_faults.append(f"{place}.data cannot be read: {error}")
        faults += own_faults
    faults += [
        f"figures.densities lists {name}, whose dimension is not 2; list qubits only"
        for name in config.figures.densities
        if name in found and found[name].origin["dimension"] != 2
    ]
    if faults:
        raise bad_config(dict.fromkeys(faults))
    # Never in the config's order, or reordering its keys would change the summary.
    return dict(sorted(found.items(), key=lambda item: (item[1].sweep or "", item[1].origin["dimension"])))


def _entries(config: Config) -> Iterator[tuple[str, str, Experiment, str, str | None]]:
    """Name, place in the config, keys, name of the experiment that it repeats or is, and sweep."""
    for name, keys in sorted(config.experiments.items()):
        if keys is not None:
            yield name, f"experiments.{name}", keys, name, None
    for name, sweep in sorted(config.sweeps.items()):
        if (base := config.experiments.get(sweep.experiment)) is not None:
            for value in getattr(sweep, sweep.parameter):
                label = value if isinstance(value, int) else f"{value:.12g}".replace("+", "")
                keys = base.model_copy(update={sweep.parameter: value})
                yield f"{name}-{label}", f"sweeps.{name}", keys, sweep.experiment, name


def _stream(config: Config, name: str) -> dict[str, Any]:
    """The randomness of a simulation. A sweep shares its base's, so that only the swept key varies."""
    base = config.experiments[name]
    seed = base.seed if base is not None and "seed" in base.model_fields_set else config.seed
    return {"simulation_name": name, "simulation_seed": seed}


def _files(keys: Experiment) -> dict[str, str]:
    return keys.model_dump(include={"data", "conf"}, exclude_none=True)


def _origin(keys: Experiment, stream: dict[str, Any], stored: Path) -> dict[str, Any]:
    if keys.data is None:
        return keys.model_dump(include=set(_DESIGN)) | stream
    origin: dict[str, Any] = {"data": Path(keys.data).name, "circular": keys.circular or "plus"}
    for role, file in _files(keys).items():
        if not Path(file).is_file():
            raise InputError(f"{file} is not a file. Give its path from the folder in which Snakemake runs.")
        origin[f"{role}_sha256"] = file_digest(Path(file))
    # Every job on a cluster plans anew, and should not read the counts again just for their size.
    with suppress(InputError, KeyError):
        settings = json.loads(read_header(stored)["settings"])
        if origin.items() <= settings.items():
            return origin | {key: settings[key] for key in ("dimension", "outcomes")}
    from inregion.readers.load import load

    data = load(keys.data, conf=keys.conf, circular=origin["circular"])
    return origin | {"dimension": data.dimension, "outcomes": len(data.counts)}


def _reference_faults(config: Config) -> Iterator[str]:
    present = [name for name, keys in config.experiments.items() if keys is not None]
    for group, names in config.figures:
        for name in names:
            if name not in config.experiments:
                yield f"figures.{group} lists {name}, which is no experiment; {nearest(name, present)}"
    for name, sweep in config.sweeps.items():
        if sweep.experiment not in present:
            remedy = nearest(sweep.experiment, present)
            yield f"sweeps.{name}.experiment is {sweep.experiment}, which is no experiment; {remedy}"


def _faults(keys: Experiment) -> Iterator[str]:
    given = keys.model_dump(exclude_none=True)
    if keys.data is not None:
        yield from (f"{key} is for simulations; remove it or `data`" for key in _DESIGN if key in given)
        return
    yield from (f"{key} needs `data`; add that or remove it" for key in ("conf", "circular") if key in given)
    missing = [key for key in ("dimension", "outcomes", "copies_per_outcome") if key not in given]
    yield from (f"{key} is missing; add it, or name a file in `data`" for key in missing)
    if not missing:
        yield from _design_faults(Design(**{key: given.get(key) for key in _DESIGN}))  # type: ignore[arg-type]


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
