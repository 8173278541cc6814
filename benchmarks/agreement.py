"""The gradient sampler against hit-and-run, which shares no kernel with it, and against other answers.

A difference "in errors" is over the two standard errors combined. Each entry is the largest over the levels.
"""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import reduce

import numpy as np
import xarray as xr
from scipy.special import gammainc, gammaln

from benchmarks.cases import ghz_state, problem_of
from benchmarks.error_bars import spread_over_error
from benchmarks.tools import ROOT, header, row, timed
from inregion import load
from inregion.analysis.certify import certify_problem
from inregion.arrays import Array
from inregion.data.model import CountData, projectors
from inregion.paper.simulation.measurements import measured, pauli_measurement
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.lookup import CAPACITIES, credible_region, estimate_from, region_at
from inregion.regions.posterior.walks import WALKS
from inregion.regions.sampling.statistics import summarise
from inregion.regions.sampling.workers import Workers
from inregion.seeds import generator
from inregion.settings import Settings
from inregion.spaces.basis import log_state_space_volume, state_of_factor
from inregion.spaces.random import random_states

GRADIENT, HIT_AND_RUN = Settings(sampler="gradient"), Settings(sampler="hit-and-run")
REFERENCES = ROOT.parent / "shared"
SEEDS = 20
SPREAD_CASES = (("nearly pure", 4), ("asymmetric", 4), ("dephased", 3), ("asymmetric", 3))
SHARES = (0.1, 0.3, 0.5, 0.7, 0.9, 0.95)


def _dephased(qubits: int) -> Array:
    state = ghz_state(qubits)
    return 0.6 * state + 0.4 * np.diag(state.diagonal())


def _asymmetric(qubits: int) -> Array:
    """A W state of unequal weights and phases, mixed with a product state."""
    ket, numbers = np.zeros(2**qubits, complex), np.arange(qubits)
    ket[2**numbers] = (1 + numbers) * np.exp(1j * numbers)
    product = reduce(np.kron, [[np.cos(k / 3), 1j * np.sin(k / 3)] for k in numbers])
    return 0.8 * projectors(ket / np.linalg.norm(ket)) + 0.2 * projectors(product)


STATES: dict[str, tuple[Callable[[int], Array], int]] = {  # with the shots in each basis
    "nearly pure": (lambda qubits: ghz_state(qubits, 0.02), 500),
    "mixed": (lambda qubits: random_states(generator(0, "mixed"), 1, 2**qubits)[0], 300),
    "dephased": (_dephased, 200),
    "asymmetric": (_asymmetric, 100),
}


def pauli_case(name: str, qubits: int) -> CountData:
    state, shots = STATES[name]
    return measured(generator(0, name), pauli_measurement(qubits), state(qubits), shots)


def lopsided(qubits: int, long: range = range(3, 81, 7)) -> CountData:
    """The bases numbered `long` have 20,000 shots, and the others 20."""
    few, many = (
        measured(generator(0, "lopsided"), pauli_measurement(qubits), _asymmetric(qubits), shots)
        for shots in (20, 20_000)
    )
    return few.changed(counts=np.where(np.isin(few.setting, long), many.counts, few.counts))


def hard_cases(qubits: int) -> dict[str, CountData]:
    def counted(state: Array, shots: int) -> CountData:
        return measured(generator(0, "hard"), pauli_measurement(qubits), state, shots)

    return {
        "one shot a basis": counted(_asymmetric(qubits), 1),
        "ten shots a basis": counted(_asymmetric(qubits), 10),
        "pure, 500 shots": counted(ghz_state(qubits), 500),
        "pure, 10⁸ shots": counted(ghz_state(qubits), 10**8),
        "20 and 20,000 shots": lopsided(qubits),
    }


def differences(found: xr.Dataset, other: xr.Dataset) -> dict[str, float]:
    """Of `found` from `other`, at the levels of `other` that both cover."""
    covered = (other["log_lambda"] <= found["log_lambda"][0]) & (
        other["log_lambda"] >= found["log_lambda"][-1]
    )
    levels = other.isel(level=np.flatnonzero(covered))
    regions = [region_at(found, float(each)) for each in levels["log_lambda"]]

    def gaps(name: str) -> tuple[Array, Array]:
        values, errors = np.transpose([region[name] for region in regions])
        gap = np.abs(values - levels[name].values)
        return gap, gap / np.hypot(errors, levels[f"{name}_se"].values).clip(min=1e-5)

    rising = np.abs(levels["credibility"].values - 0.5) < 0.49
    relative = np.array([gaps(name)[0] / levels[name].values for name in CAPACITIES])
    crit, errors = ([float(each[f"log_lambda_crit{end}"]) for each in (found, other)] for end in ("", "_se"))
    return {
        "C": gaps("credibility")[0].max(),
        "C, in errors": gaps("credibility")[1][rising].max(),
        "log λ_crit, in errors": abs(crit[0] - crit[1]) / np.hypot(*errors),
        "log S, in errors": gaps("log_size")[1].max(),
        "capacities while C rises, %": 100 * relative[:, rising].max(),
        "elsewhere, %": 100 * relative[:, ~rising].max(),
        "capacities, in errors": max(gaps(name)[1].max() for name in CAPACITIES),
    }


def gaussian_limit(qubits: int, shots: float = 1e7) -> tuple[DenseProblem, Callable[[Array], Array], float]:
    """Counts of the maximally mixed state without noise, with log S(t) and log λ_crit in closed form.

    The likelihood is Gaussian, and a Pauli string is measured in 3^(its identities) bases.
    """
    design, dimension = pauli_measurement(qubits), 2**qubits
    half = (dimension**2 - 1) / 2
    bases = reduce(np.kron, [[3, 1, 1, 1]] * qubits)[1:]
    log_z = np.log(2 * np.pi / (shots * dimension * bases)).sum() / 2 - log_state_space_volume(dimension)
    problem = problem_of(design.changed(counts=np.full(len(design.counts), shots / dimension)))
    return problem, lambda drops: log_z + half * np.log(drops) - gammaln(half + 1), float(log_z)


def plain_shares(problem: DenseProblem, region: xr.Dataset, sampler: str, count: int) -> tuple[Array, Array]:
    """The share of posterior draws inside the regions of credibility `SHARES`, less that, and its error."""
    limits = np.array([-credible_region(region, share)["log_lambda"][0] for share in SHARES])
    walk = WALKS[sampler](problem, generator(1, "plain"), Workers())
    drops = walk.records(
        count,
        2,
        lambda factors: -np.log1p(problem.term_changes(state_of_factor(factors))) @ problem.objective.weights,
    )
    inside = summarise((drops[:, count // 16 :, None] <= limits).astype(float))
    errors = [region_at(region, -limit)["credibility"][1] for limit in limits]
    return inside.mean - SHARES, np.hypot(inside.error, errors)


def seed_estimates(problem: DenseProblem, settings: Settings, seeds: int) -> Array:
    """(seeds, 2, 7): values and errors of C at three fixed λ, log λ_crit, and more of the 95% region."""
    regions = [certify_problem(problem, replace(settings, seed=seed)) for seed in range(seeds)]
    drops = [-credible_region(regions[0], share)["log_lambda"][0] for share in (0.2, 0.5, 0.9)]
    results = []
    for region in regions:
        found = estimate_from(
            region, lambda curves: np.array([*(curves.at(drop)[2] for drop in drops), curves.log_lambda_crit])
        )
        at_95 = credible_region(region, 0.95)
        results.append(
            np.column_stack([found, *(at_95[name] for name in ("log_size", "capacity_hs", "capacity_bures"))])
        )
    return np.array(results)


def against_hit_and_run(cases: dict[str, CountData], prior: str = "uniform") -> None:
    """Both at the default accuracy."""
    for number, (name, data) in enumerate(cases.items()):
        problem = problem_of(data, prior)
        other, other_seconds = timed(certify_problem, problem, replace(HIT_AND_RUN, prior=prior))
        found, seconds = timed(certify_problem, problem, replace(GRADIENT, prior=prior))
        cells = differences(found, other) | {
            "converged": f"{found.attrs['converged']}, {other.attrs['converged']}",
            "CPU s": f"{seconds:.1f}, {other_seconds:.1f}",
        }
        if not number:
            header("case", *cells)
        row(name, *cells.values())


def against_references() -> None:
    """Values from other software, which are not part of this repository."""
    header("case", "D", "converged", "C", "log λ_crit", "log S", "capacities, %")
    for name, case in json.loads((REFERENCES / "reference" / "values.json").read_text()).items():
        problem = problem_of(load(REFERENCES / name))
        found = certify_problem(problem, GRADIENT)
        regions = [(region_at(found, level["log_lambda"]), level) for level in case["levels"]]
        row(
            *(name, problem.dimension, found.attrs["converged"]),
            max(abs(ours["credibility"][0] - theirs["credibility"]) for ours, theirs in regions),
            f"{found['log_lambda_crit'] - case['log_lambda_crit']:+.2f} ± {found['log_lambda_crit_se']:.2f}",
            max(abs(ours["log_size"][0] - theirs["log_size"]) for ours, theirs in regions),
            100 * max(abs(ours[key][0] / theirs[key] - 1) for ours, theirs in regions for key in CAPACITIES),
        )


def against_plain_draws(name: str = "nearly pure", qubits: int = 6, count: int = 8000) -> None:
    problem = problem_of(pauli_case(name, qubits))
    region, seconds = timed(certify_problem, problem, GRADIENT)
    header("C", *map(str, SHARES))
    pairs = zip(*plain_shares(problem, region, "gradient", count), strict=True)
    row("share of draws less C", *(f"{gap:+.4f} ± {error:.4f}" for gap, error in pairs))
    print(f"\n{region.attrs['verdict']} The regions took {seconds:.0f} CPU s.")


def uneven_shots() -> None:
    """The draws are by the gradient sampler's chains, which need no saddle point."""
    header("qubits", "bases with 20,000 shots", "auto takes", "converged", "CPU s", "C", "C, in errors")
    for qubits, long in ((1, range(1)), (2, range(3, 4)), (2, range(0, 9, 4)), (3, range(3, 27, 7))):
        problem = problem_of(lopsided(qubits, long))
        certify_problem(problem, Settings(sampler="auto", max_steps=20_000))  # compiling is not timed
        region, seconds = timed(certify_problem, problem, Settings(sampler="auto"))
        gaps, errors = plain_shares(problem, region, "gradient", 10_000)
        facts = (len(long), region.attrs["sampler"], region.attrs["converged"], seconds)
        row(qubits, *facts, np.abs(gaps).max(), np.abs(gaps / errors).max())


def against_the_gaussian_limit(sizes: tuple[int, ...] = (3, 4, 5)) -> None:
    header("qubits", "log λ_crit", "difference", "C")
    for qubits in sizes:
        problem, _, log_z = gaussian_limit(qubits)
        found = certify_problem(problem, GRADIENT)
        expected = gammainc((4**qubits - 1) / 2, -found["log_lambda"].values)
        gap = f"{found['log_lambda_crit'] - log_z:+.2f} ± {found['log_lambda_crit_se']:.2f}"
        row(qubits, f"{log_z:.2f}", gap, np.abs(found["credibility"].values - expected).max())


def spread(cases: dict[str, CountData], seeds: int = SEEDS) -> None:
    header("case", "low C", "middle C", "high C", "log λ_crit", "log S at 95%", "S_HS at 95%", "S_B at 95%")
    for name, data in cases.items():
        row(
            name,
            *(
                f"{ratio:.2f}"
                for ratio in spread_over_error(seed_estimates(problem_of(data), GRADIENT, seeds))
            ),
        )


def run() -> None:
    def section(title: str) -> None:
        print(f"\n{title}:\n")

    certify_problem(problem_of(pauli_case("dephased", 3)), GRADIENT)  # compiling is not timed
    if REFERENCES.is_dir():
        section("Against the reference values")
        against_references()
        section("Against hit-and-run, on the reference data that the gradient sampler is valid for")
        names = ("data/ion_3q/canonical.npz", "reference/d8.npz", "reference/d16.npz")
        against_hit_and_run({name: load(REFERENCES / name) for name in names})
    # Hit-and-run takes long at five qubits, so it gets only the state on which the two have differed most.
    for qubits, states in ((3, list(STATES)), (4, list(STATES)), (5, ["asymmetric"])):
        section(f"Against hit-and-run, {qubits} qubits")
        against_hit_and_run({name: pauli_case(name, qubits) for name in states})
    section("Against hit-and-run, three qubits and the Gaussian prior")
    against_hit_and_run({name: pauli_case(name, 3) for name in STATES}, "gaussian")
    section("Against hit-and-run, hard cases of four qubits")
    against_hit_and_run(hard_cases(4))
    section("Against plain draws, with shots that differ a thousandfold")
    uneven_shots()
    section("Against plain draws, five qubits")
    against_plain_draws("asymmetric", 5, 40_000)
    section("Against plain draws, six qubits")
    against_plain_draws()
    section("Against the closed form for very many counts")
    against_the_gaussian_limit()
    section(f"The spread over {SEEDS} seeds, over the reported error (honest is 1 ± 0.16)")
    spread({f"{name}, {qubits} qubits": pauli_case(name, qubits) for name, qubits in SPREAD_CASES})
