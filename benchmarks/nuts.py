"""CPU time for an independent posterior sample, against NumPyro's NUTS (`pip install numpyro` first).

NUTS has the same coordinates, density and product form, and starts from the gradient sampler's own state
and scales. A sample is one of the drop or of the purity, whichever is slower. Neither compilation nor
warm-up is counted.
"""

import importlib.util
import os
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks.cases import ghz_case, problem_of
from benchmarks.tools import header, row, timed
from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.measurement.pauli import PAULIS
from inregion.quantities.purity import Purity
from inregion.regions.gradient.chains import GradientChains
from inregion.regions.gradient.tempering import cooled_to_posterior
from inregion.regions.sampling.statistics import summarise
from inregion.regions.sampling.workers import Workers
from inregion.spaces.space import Space

WARM_UP, DRAWS = 300, 1200


def measure(factors: Array, drops: Array, seconds: float) -> tuple[float, str]:
    """Milliseconds for a sample, and the mean drop, by which the two are seen to sample the same density."""
    purities = Purity(Space.of_dimension(factors.shape[-1])).of_factors(
        factors / np.linalg.norm(factors, axis=(1, 2), keepdims=True)
    )
    summary = summarise(np.column_stack([drops, purities]).reshape(2, -1, 2))
    return 1000 * seconds / float(
        summary.effective_samples.min()
    ), f"{summary.mean[0]:.1f} ± {summary.error[0]:.1f}"


def model(
    problem: Problem, real: type
) -> tuple[Callable[[Any], Any], Callable[[Any], Any], Callable[[Any], Any]]:
    """Of a (D, D) matrix of coordinates: the factor, the drop, and −log of the posterior density."""
    import jax.numpy as jnp

    data, dimension = problem.data, problem.dimension
    qubits, complex_ = dimension.bit_length() - 1, np.result_type(real, np.complex64)
    measurement: Any = data.measurement
    basis, traces = problem.estimate.basis.astype(complex_), PAULIS.conj().reshape(4, 4).T.astype(complex_)
    tables = [table.astype(real) for table in measurement.tables]
    counts, ml_rates = np.zeros((2, np.prod(measurement.grid)), real)
    counts[measurement.index] = data.counts
    ml_rates[measurement.index] = np.where(data.counts > 0, measurement.rates(problem.estimate.state), 1)
    stiffness, powers = data.copies / dimension, 2 * np.arange(dimension, 0, -1, dtype=real)

    def factor(x: Any) -> Any:
        return jnp.tril(x, -1) + 1j * jnp.tril(x.T, -1) + jnp.diag(jnp.exp(jnp.diag(x)))

    def drop(x: Any) -> Any:
        rotated = basis @ factor(x)
        values = (rotated @ rotated.conj().T).reshape((2,) * 2 * qubits)
        values = values.transpose(np.arange(2 * qubits).reshape(2, qubits).T.ravel())
        for _ in range(qubits):
            values = values.reshape(4, -1).T @ traces
        values = values.real / values.real.ravel()[0]
        for table in tables:
            values = values.reshape(4, -1).T @ table
        return -counts @ jnp.log(jnp.where(counts > 0, values.ravel() / ml_rates, 1))

    def potential(x: Any) -> Any:
        entries = factor(x)
        norm = jnp.sum(entries.real**2 + entries.imag**2)
        return drop(x) + stiffness * (norm - 1 - jnp.log(norm)) + dimension**2 * norm - powers @ jnp.diag(x)

    return factor, drop, potential


def nuts(chains: GradientChains, real: type) -> tuple[float, str]:
    import jax
    from numpyro.infer.hmc import hmc

    jax.config.update("jax_enable_x64", real is np.float64)
    factor, drop, potential = model(chains.problem, real)
    first = chains.factors[0]
    start = np.tril(first.real, -1) + np.tril(first.imag, -1).T + np.diag(np.log(first.diagonal().real))
    scales = np.maximum(chains.scales, chains.scales.T).ravel()
    begin, step = hmc(potential, algo="NUTS")
    state = begin(
        start.astype(real),
        WARM_UP,
        step_size=chains.step,
        inverse_mass_matrix=(scales**2).astype(real),
        rng_key=jax.random.PRNGKey(0),
    )
    advance = jax.jit(lambda state: jax.lax.scan(lambda now, _: (step(now), now.z), state, length=WARM_UP))
    state = jax.block_until_ready(advance(state))[0]
    state = jax.block_until_ready(advance(state))[0]  # the first call may have compiled for other types
    parts, started = [], time.process_time()
    for _ in range(DRAWS // WARM_UP):
        state, positions = jax.block_until_ready(advance(state))
        parts.append(positions)
    seconds, positions = time.process_time() - started, np.concatenate(parts)
    return measure(*(np.array(jax.jit(jax.vmap(each))(positions)) for each in (factor, drop)), seconds)


def run() -> None:
    if not importlib.util.find_spec("numpyro"):
        print("Skipped: NumPyro is not installed.")
        return
    os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false"  # idle threads would spin on its bill
    header("qubits", "sampler", "ms for a sample", "mean drop", "times slower")
    for qubits in (4, 5):
        problem = problem_of(ghz_case(qubits, 500, 0.05))
        chains = cooled_to_posterior(problem, np.random.default_rng(0), Workers())
        draws, seconds = timed(chains.pilot, DRAWS // 2)
        ours = measure(draws.factors, draws.drops, seconds)
        row(qubits, "gradient", *ours, "")
        for real in (np.float64, np.float32):
            theirs = nuts(chains, real)
            row(qubits, f"NUTS, {np.dtype(real).name}", *theirs, theirs[0] / ours[0])
