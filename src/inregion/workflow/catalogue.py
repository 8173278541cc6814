"""The figures: the file of each, the function that draws it, and the jobs that it shows."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from inregion.settings import METHODS
from inregion.workflow import costs, layout
from inregion.workflow.chain import Chain
from inregion.workflow.config import Config
from inregion.workflow.job import Job

Case = tuple[Job, ...]  # the datasets of one experiment, prior and method

SCHEMATICS = {
    "fig01_cases": "cases",
    "fig02_region_average": "region_average",
    "fig03_complexity": "complexity",
    "fig04_region_types": "region_types",
    "fig05_boundaries": "boundaries",
    "fig06_cap": "cap",
}


@dataclass(frozen=True)
class Figure:
    target: str  # of Snakemake
    caption: str  # the stem of a file in workflow/report
    category: str  # of the report
    job: Job

    @property
    def title(self) -> str:
        return PurePosixPath(self.job.name).stem.replace("_", " ")


def figures(config: Config, chains: Mapping[str, Chain]) -> Iterator[Figure]:
    for stem, module in SCHEMATICS.items():
        yield _figure(stem, "Schematics", f"schematics.{module}", [])
    for stem, (module, cases) in _data_figures(config, chains).items():
        if cases:
            yield _figure(stem, "Supplement" if stem.startswith("figS") else "Data figures", module, cases)
    for name, sweep in config.sweeps.items():
        over = "seeds" if sweep.parameter == "seed" else "copies"
        cases = _regions(chain for chain in chains.values() if chain.subject.sweep == name)
        job = _drawing(f"sweep_{name}", "sweep", f"draw_{over}", cases)
        yield Figure(f"sweep_{name}", f"sweep_{over}", "Sweeps", job)


def summary(chains: Mapping[str, Chain]) -> Job:
    return _showing("tabulate", (layout.SUMMARY,), {}, _regions(chains.values()))


def _data_figures(config: Config, chains: Mapping[str, Chain]) -> dict[str, tuple[str, list[Case]]]:
    listed = {group: [chains[name] for name in names if name in chains] for group, names in config.figures}
    case_a, case_b, large = (_with_theory(listed[group]) for group in ("case_a", "case_b", "large"))
    densities: list[Case] = [(chain.densities(config.points.densities),) for chain in listed["densities"]]
    methods: list[Case] = [
        (chain.region("uniform", method), chain.theory) for chain in listed["methods"] for method in METHODS
    ]

    def hops(prior: str) -> list[Case]:
        return [(chain.hops(prior, config.points.hops),) for chain in listed["hops"]]

    return {
        "fig07_size_credibility_case_a": ("size_credibility", case_a),
        "fig08_size_credibility_case_b": ("size_credibility", case_b),
        "fig09_capacity_case_a": ("capacity", case_a),
        "fig10_capacity_case_b": ("capacity", case_b),
        "fig11_densities": ("densities", densities),
        "fig12_size_credibility_large": ("size_credibility", large),
        "fig13_capacity_large": ("capacity", large),
        "fig14_hops_uniform": ("hops", hops("uniform")),
        "fig15_hops_gaussian": ("hops", hops("gaussian")),
        "figS1_methods": ("methods", methods),
        "figS2_plausible": ("plausible", _regions(c for c in chains.values() if c.subject.sweep is None)),
    }


def _regions(chains: Iterable[Chain]) -> list[Case]:
    return [(chain.region(prior),) for chain in chains for prior in chain.subject.keys.priors]


def _with_theory(chains: Iterable[Chain]) -> list[Case]:
    return [(*case, chain.theory) for chain in chains for case in _regions([chain])]


def _figure(stem: str, category: str, module: str, cases: list[Case]) -> Figure:
    target = stem.split("_")[0]
    return Figure(target, target, category, _drawing(stem, module, "draw", cases))


def _drawing(stem: str, module: str, function: str, cases: list[Case]) -> Job:
    settings = {"module": f"inregion.figures.{module}", "function": function}
    return _showing("draw", layout.figure_files(stem), settings, cases)


def _showing(stage: str, outputs: tuple[str, ...], settings: dict[str, Any], cases: list[Case]) -> Job:
    inputs = tuple(dict.fromkeys(job for case in cases for job in case))
    positions = [[inputs.index(job) for job in case] for case in cases]
    return Job(stage, outputs, settings, inputs, costs.drawing(len(cases)), {"cases": positions})
