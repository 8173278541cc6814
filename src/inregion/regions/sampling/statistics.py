"""Means of correlated chains, with errors that allow for the correlation."""

from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array

MAX_BATCHES = 256  # of each chain
MIN_EFFECTIVE_SAMPLES = 100
MAX_R_HAT = 1.05


class Batches:
    """Means of equal stretches of each chain. Neighbours merge as the chains grow, so memory stays fixed."""

    def __init__(self) -> None:
        self.size = 1  # records in a batch
        self.records = 0  # of each chain, in whole batches or not
        self._sums = np.empty(0)

    def add(self, values: Array) -> None:
        """Append (chains, n, quantities)."""
        if not self.records:
            self._sums = np.zeros((len(values), MAX_BATCHES, values.shape[2]))
        positions = self.records + np.arange(values.shape[1])
        self.records += values.shape[1]
        while self.records > self.size * MAX_BATCHES:
            merged = self._sums[:, ::2] + self._sums[:, 1::2]
            self._sums = np.concatenate([merged, np.zeros_like(merged)], axis=1)
            self.size *= 2
        batches, starts = np.unique(positions // self.size, return_index=True)
        self._sums[:, batches] += np.add.reduceat(values, starts, axis=1)

    @property
    def means(self) -> Array:
        """(chains, whole batches, quantities)."""
        return self._sums[:, : self.records // self.size] / self.size


@dataclass(frozen=True)
class Summary:
    mean: Array
    error: Array
    effective_samples: Array
    r_hat: Array

    @property
    def converged(self) -> bool:
        return bool(self.effective_samples.min() >= MIN_EFFECTIVE_SAMPLES and self.r_hat.max() <= MAX_R_HAT)

    def shortfall(self, wanted: Array) -> float:
        """How many times longer the chains must be, to converge and to have the relative errors `wanted`."""
        for_errors = ((self.error / (wanted * self.mean)) ** 2).max()
        for_samples = MIN_EFFECTIVE_SAMPLES / max(self.effective_samples.min(), 1)
        return float(max(for_errors, for_samples, 1.0 if self.converged else 1.25))


def summarise(series: Array, variance: Array | None = None) -> Summary:
    """Summarise (chains, n, quantities). For batch means, `variance` is that of single records.

    Chains are split in halves, and the spread between halves enters the autocorrelation, as in Vehtari et
    al. (2021); its sum is cut off by Geyer's initial monotone sequence.
    """
    length = series.shape[1] // 2
    halves = series[:, series.shape[1] - 2 * length :].reshape(-1, length, series.shape[2])
    means = halves.mean(axis=1)
    spectrum = np.abs(np.fft.rfft(halves - means[:, None], 2 * length, axis=1)) ** 2
    within = np.fft.irfft(spectrum.mean(axis=0), axis=0)[: length - length % 2] / length
    between = means.var(axis=0, ddof=1)
    covariances = within + between
    pairs = np.minimum.accumulate(covariances[::2] + covariances[1::2]).clip(min=0)
    long_run = np.maximum(2 * pairs.sum(axis=0) - covariances[0], covariances[0] / 2)
    squared_error = np.maximum(long_run / (len(halves) * length), 1e-300)
    variance = covariances[0] if variance is None else variance
    r_hat = np.sqrt(variance / np.maximum(variance - between, 1e-6 * variance + 1e-300))
    return Summary(series.mean(axis=(0, 1)), np.sqrt(squared_error), variance / squared_error, r_hat)


def regress_out(values: Array, controls: Array) -> Array:
    """`values` (chains, n, m) less their best prediction from `controls` (chains, n, k), of true mean zero.

    Each chain's coefficients come from the other chains, so that overfitting cannot shrink the error bar.
    """
    count = controls.shape[2]
    joint = np.concatenate([controls, values], axis=2)
    joint = joint - joint.mean(axis=1, keepdims=True)
    products = joint[..., :count].swapaxes(1, 2) @ joint
    gram, cross = np.split(products.sum(axis=0) - products, [count], axis=2)
    ridge = 1e-9 * np.diagonal(gram, axis1=1, axis2=2)[..., None] + 1e-300
    return values - controls @ np.linalg.solve(gram + ridge * np.eye(count), cross)
