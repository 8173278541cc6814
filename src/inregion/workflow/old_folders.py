"""A folder from an earlier `inregion init` has its own rules, which hand on only the keys that they know."""

from collections.abc import Iterator

from inregion.workflow.config import Config, Section

_ONLY_MEASURED = ("target", "observables", "credibility")
_KNOWN_IN_1_1_0 = {
    "experiments": "seed target_error min_steps max_steps levels batches sampler priors prior_scale "
    "dimension outcomes copies_per_outcome true_rank rank clear_at data conf calibration circular columns "
    "pool ignore plates bit_order qubits target observables credibility",
    "figures": "case_a case_b densities large hops methods",
    "points": "densities hops",
    "sweeps": "experiment copies_per_outcome seed",
}
_REMEDY = "is newer than this folder's rules, which would ignore it; renew them with `inregion init --update`"


def faults(config: Config, rules_of: str) -> Iterator[str]:
    if rules_of != "1.1.0":
        return
    sections: list[tuple[str, Section, str]] = [
        ("figures", config.figures, "figures"),
        ("points", config.points, "points"),
        *((f"sweeps.{name}", sweep, "sweeps") for name, sweep in config.sweeps.items()),
    ]
    for name, keys in config.experiments.items():
        if keys is not None:
            sections.append((f"experiments.{name}", keys, "experiments"))
            for key in _ONLY_MEASURED if keys.data is None else ():
                if key in keys.model_fields_set:
                    yield f"experiments.{name}.{key}, for a simulation, {_REMEDY}"
            for prior in (each for each in keys.priors if each not in ("uniform", "gaussian")):
                yield f"experiments.{name}.priors lists {prior}, which {_REMEDY}"
    for place, section, kind in sections:
        for key in sorted(section.model_fields_set - set(_KNOWN_IN_1_1_0[kind].split())):
            yield f"{place}.{key} {_REMEDY}"
