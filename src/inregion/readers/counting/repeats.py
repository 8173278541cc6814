"""Compare the measurements that a file repeats."""

import numpy as np

from inregion.arrays import Array
from inregion.readers.columns.numbering import is_constant_within, numbered, occurrences
from inregion.readers.counting.agreement import rates_agree, tables_agree
from inregion.readers.counting.rows import Rows


def groups_agree(rows: Rows, groups: Array, pooled: Array) -> bool:
    """Whether the groups may be added up. Rows that differ in `pooled` are not compared."""
    records = rows.records
    table = numbered(rows.setting, pooled)[0]
    blocks, cell = numbered(table, groups)[0], numbered(pooled, rows.cell)[0]
    exposure = np.ones(len(table)) if records.exposure is None else records.exposure
    if rows.omits_zeros and (
        (records.background is None and is_constant_within(blocks, exposure)) or not rows.fill(rows.setting)
    ):
        return tables_agree(records.counts, table, groups, cell)
    may_differ = are_balanced(table, blocks, cell, exposure) or (  # in brightness
        not rows.omits_zeros and not pooled.any() and are_anchored(rows, blocks)
    )
    source = blocks if may_differ else table
    return rates_agree(records.counts, exposure, _background(rows), source, cell)


def listings_agree(rows: Rows, known: Array) -> bool:
    """Whether the first listing of each outcome agrees with the second, and so on, within `known` groups."""
    cell, table = numbered(known, rows.cell)[0], numbered(known, rows.setting)[0]
    listings, most = np.bincount(cell)[cell], np.zeros(table.max() + 1, np.int64)
    np.maximum.at(most, table, listings)
    # Of an outcome that is listed less often, nothing tells which run left it out.
    full = (listings == most[table]) & (listings > 1)
    if not full.any():
        return True
    records = rows.records
    exposure = np.ones(len(cell)) if records.exposure is None else records.exposure
    source = numbered(table, occurrences(cell))[0]
    return rates_agree(*(part[full] for part in (records.counts, exposure, _background(rows), source, cell)))


def are_balanced(table: Array, blocks: Array, cell: Array, exposure: Array) -> bool:
    """Whether all blocks of a table divide their exposure among its cells in the same proportions."""
    entry = numbered(blocks, cell)[0]
    in_block = np.bincount(entry, exposure)[entry] / np.bincount(blocks, exposure)[blocks]
    in_table = np.bincount(cell, exposure)[cell] / np.bincount(table, exposure)[table]
    return bool(np.allclose(in_block, in_table, rtol=1e-3, atol=0))


def are_anchored(rows: Rows, blocks: Array) -> bool:
    """Whether in each setting one block lists every outcome, and none lists only one.

    A background would need the rate of each block, which a part of the outcomes does not give.
    """
    cells = np.bincount(blocks[numbered(blocks, rows.cell)[1]])[blocks]
    has_whole = np.bincount(rows.setting, cells == rows.cells_listed).all()
    return bool(has_whole and cells.min() > 1 and rows.records.background is None)


def _background(rows: Rows) -> Array:
    background = rows.records.background
    return np.zeros(len(rows.records.counts)) if background is None else background
