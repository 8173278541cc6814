"""Whether groups of rows agree within shot noise, as repeated measurements of one state do."""

import numpy as np

from inregion.arrays import Array
from inregion.data.noise import Scatter
from inregion.readers.columns.numbering import numbered

FALSE_ALARMS = 1e-4  # the share of files of one state whose groups are said to disagree
_SCALING_ROUNDS = 50


def tables_agree(counts: Array, table: Array, group: Array, cell: Array) -> bool:
    scatter = table_scatter(counts, table, group, cell)
    return _is_likely(scatter.statistic, scatter.mean, scatter.variance)


def table_scatter(counts: Array, table: Array, group: Array, cell: Array) -> Scatter:
    """Pearson's χ² of a table of groups × cells for each number in `table`; what is not listed is zero.

    Its exact mean and variance given the margins (Haldane) keep it valid for single shots.
    """
    seen = counts > 0
    counts, table, group, cell = counts[seen], table[seen], group[seen], cell[seen]
    if not counts.size:
        return Scatter(0, 0, 0, 0)
    table = numbered(table)[0]
    total = np.bincount(table, counts)
    (row, row_first), (column, column_first) = numbered(table, group), numbered(table, cell)
    entry, first = numbered(row, column)
    row_sums, column_sums = np.bincount(row, counts), np.bincount(column, counts)
    shares = np.bincount(entry, counts) ** 2 / (row_sums[row[first]] * column_sums[column[first]])
    statistic = total * (np.bincount(table[first], shares) - 1)

    usable = total >= 4
    n = total[usable]
    margins = []
    for owner, sums in ((table[row_first], row_sums), (table[column_first], column_sums)):
        size, reciprocals = np.bincount(owner)[usable], np.bincount(owner, 1 / sums.clip(min=1))[usable]
        unevenness = (n * reciprocals - size**2).clip(min=0) / (n - 2)
        margins.append((size - 1, (size - 1) * (n - size).clip(min=0) / (n - 1), unevenness))
    (rows, nu, sigma), (columns, mu, tau) = margins
    mean = rows * columns * n / (n - 1)
    variance = 2 * n / (n - 3) * (nu - sigma) * (mu - tau) + n**2 / (n - 1) * sigma * tau
    return Scatter(statistic[usable].sum(), mean.sum(), variance.sum(), int((rows * columns).sum()))


def rates_agree(counts: Array, exposure: Array, background: Array, source: Array, cell: Array) -> bool:
    """Pearson's test of the means rate[source] × exposure × chance[cell] + background, for listed rows."""
    signal, means = (counts - background).clip(min=0), exposure.astype(float)
    for _ in range(_SCALING_ROUNDS):
        for key in (cell, source):
            means *= (np.bincount(key, signal) / np.bincount(key, means).clip(min=1e-300))[key]
    means += background
    used = (means > 0) & (np.bincount(cell)[cell] > 1)
    if not used.any():
        return True
    means, cell, source = means[used], cell[used], source[used]
    # One rate in each connected part of the table trades against the chances, and is no parameter.
    lowest = np.full(cell.max() + 1, source.max())
    np.minimum.at(lowest, cell, source)
    parts = np.setdiff1d(source, source[source != lowest[cell]]).size
    freedom = len(means) - np.unique(cell).size - np.unique(source).size + parts
    variance = freedom * (2 + np.mean(1 / means.clip(min=0.1)))
    return _is_likely(((counts[used] - means) ** 2 / means).sum(), freedom, variance)


def _is_likely(statistic: float, mean: float, variance: float) -> bool:
    """By the χ² distribution that is scaled to this mean and variance."""
    from scipy.special import gammaincc

    if mean <= 0 or variance <= 1e-9 * mean:
        return True
    return bool(gammaincc(mean**2 / variance, max(statistic, 0) * mean / variance) > FALSE_ALARMS)
