"""Proposals for a Metropolis step: a few moves of the factor walk, for each of many chains."""

import numpy as np

from inregion.arrays import Array
from inregion.regions.hit_and_run.kernels import factor_walk
from inregion.regions.hit_and_run.kernels.factor_walk import Scratch, Sweep, Terms
from inregion.regions.sampling.compiled import routine

_factor_walk = routine(factor_walk.walk)


def propose(
    terms: Terms,
    scratch: Scratch,
    rng: np.random.Generator,
    level: float,
    lines: Sweep,
    moves: int,
    factors: Array,
    drops: Array,
    travel: Array,
) -> None:
    """Advance each of `factors` (chains, D, D, 2), and fill `drops` (chains,).

    The moves are drawn independently, which makes the proposal reversible under the uniform prior.
    `travel` (2, lines) gains the length of each line's moves, and their number.
    """
    block = Sweep(np.empty((moves, 4), np.int64), np.empty((moves, 2)), np.empty(moves))
    chosen, lengths = np.empty(moves, np.int64), np.empty(moves)
    snapshot, drop = np.empty_like(factors[:1]), np.empty((1, 2))
    for chain in range(len(factors)):
        for move in range(moves):
            line = chosen[move] = int(rng.random() * len(lines.widths))
            for k in range(4):
                block.schedule[move, k] = lines.schedule[line, k]
            for k in range(2):
                block.directions[move, k] = lines.directions[line, k]
            block.widths[move], lengths[move] = lines.widths[line], 0.0
        _factor_walk(terms, scratch, rng, level, block, 1, factors[chain], snapshot, drop, lengths)
        drops[chain] = drop[0, 0]
        for move in range(moves):
            travel[0, chosen[move]] += lengths[move]
            travel[1, chosen[move]] += 1
