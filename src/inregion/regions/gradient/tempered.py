"""Regions by the gradient sampler: the effort at each temperature, the levels, and whether to trust them."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.regions.gradient.saddle_point import SaddlePoint
from inregion.regions.gradient.tempering import Temperature, cool, extend
from inregion.regions.lemma import SUBSTEPS, Curves, Lemma
from inregion.regions.lookup import AVERAGES, LONG_NAMES
from inregion.regions.region import integrated, judged
from inregion.regions.sampling.workers import Workers
from inregion.regions.spacing import Rise, spaced_drops
from inregion.seeds import generator
from inregion.settings import Settings
from inregion.storage.variables import variable, with_error

FEWEST_RECORDS = 96  # of each chain: the regression on the control variates needs them
# The targets, as multiples of `target_error`.
CREDIBILITY_TARGET = 0.7  # precision in C is cheap here: it takes one temperature
LOG_TARGET = 16  # log λ_crit, up to |log λ_crit| = 100; beyond, it grows as the power below
LOG_TARGET_GROWTH = 0.6
CAPACITY_TARGET, OUTER_CAPACITY_TARGET = 2, 4  # relative; while C rises, and at other levels
CAPACITY_PATIENCE = 0.15  # they get at most (this/target)² effective samples at one temperature
MARGIN = 0.9  # leaves room for the errors that do not come from sampling
LEAST_SHAPE = 12  # ⟨Δ⟩²/Var Δ at every temperature; the saddle point errs as its inverse
STIRLING_DOUBT = 4.0  # with few counts Δ is no gamma variable, and that term can be this many times as large
LEAST_TAIL = 3.0  # standard deviations of the posterior's Δ that the hottest temperature must reach


class TemperedRegions:
    """Construction cools the chains and samples each temperature briefly; `refine` does the rest."""

    def __init__(self, problem: Problem, settings: Settings, workers: Workers) -> None:
        self.problem, self.settings, self.workers = problem, settings, workers
        workers.announce("Warming up")
        rng = generator(settings.seed, settings.experiment, settings.prior, "tempering")
        self.offset, ladder = cool(problem, rng, workers)
        self.temperatures = [Temperature(chains) for chains in ladder]
        self.betas = np.array([chains.beta for chains in ladder])
        costs = np.array([each.steps_per_record for each in self.temperatures])
        self.goals = np.maximum(FEWEST_RECORDS, -(-settings.min_steps // costs))
        self.most = np.maximum(self.goals, settings.max_steps // costs)
        extend(self.temperatures, self.goals.tolist(), workers)

    def objection(self) -> str:
        """Why the saddle point does not hold for these counts, if it does not."""
        return self._unsuitability() or self._inconsistency()

    def refine(self) -> None:
        """Sample until the errors meet their targets, or the steps run out, or it is clearly in vain."""
        while not self._unsuitability():  # a goal that grows does so by a quarter or more, up to `most`
            growth = self._shortfalls(*self._levels())
            wanted = np.where(growth > 1, self.goals * (1.1 * growth).clip(1.25, 6), self.goals)
            goals = np.minimum(wanted.astype(int), self.most)
            if np.array_equal(goals, self.goals):
                break
            self.goals = goals
            extend(self.temperatures, goals.tolist(), self.workers)

    def dataset(self, remedy: str) -> xr.Dataset:
        """The contents of region.nc. The verdict offers the `remedy` if there is an objection."""
        levels = self._levels()[0].assign(self._diagnostics())
        result = integrated(self.problem, levels, self.settings.method, self.settings.experiment)
        objection = self.objection()
        return judged(result, self.settings, objection and f"{objection}. {remedy}")

    @property
    def _means(self) -> Array:
        return np.array([each.summary.mean for each in self.temperatures])

    def _levels(self) -> tuple[xr.Dataset, Array]:
        """The levels, and the capacities' relative shifts (sources of error, levels, distances).

        The sources are each temperature, the choice of spline, and the saddle point's last term.
        """
        means, errors = self._means, np.array([each.summary.error for each in self.temperatures])
        curve = SaddlePoint(self.betas, self.offset, means[:, 0])
        spreads = np.sqrt([each.drop_variance for each in self.temperatures])
        rise = Rise(*(np.interp(1, self.betas, each) for each in (means[:, 0], spreads)))
        prior = (np.interp(0, self.betas, each) for each in (means[:, 0], spreads))
        drops = spaced_drops(self.settings.levels, rise, *prior)

        found, of_drop = curve.levels(means, drops), np.arange(means.shape[1]) == 0
        shifts = np.eye(len(means))[:, :, None] * errors
        moved = [curve.levels(means + shift * of_drop, drops) for shift in shifts]
        moved.append(SaddlePoint(self.betas, self.offset, means[:, 0], degree=4).levels(means, drops))
        moved.append(curve.levels(means, drops, stirling=STIRLING_DOUBT))
        u_shifts = np.array([each.u - found.u for each in moved])
        anchor_shifts = np.array([each.log_anchor - found.log_anchor for each in moved])
        capacity_shifts = np.array([each.capacities - found.capacities for each in moved])
        # The distances err on their own. Moved together with the drop, the two errors would cancel.
        for own, shift in zip(capacity_shifts, shifts, strict=False):
            own[:] = np.hypot(
                own, curve.levels(means + shift * ~of_drop, drops).capacities - found.capacities
            )

        values = np.column_stack([found.u, found.capacities])
        spreads = np.linalg.norm(np.dstack([u_shifts, capacity_shifts]), axis=0)
        variables = {"log_lambda": variable(LONG_NAMES["log_lambda"], -drops, "level")}
        for column, (name, long_name) in enumerate(AVERAGES.items()):
            variables |= with_error(name, long_name, values[:, column], spreads[:, column], "level")
        variables |= with_error(
            "log_anchor",
            "log(u S) at the last level",
            found.log_anchor[-1],
            np.linalg.norm(anchor_shifts[:, -1]),
        )
        by_source = "under one standard deviation of each independent source of error"
        levels = xr.Dataset(
            variables
            | {
                "level_anchor": variable("log(u S)", found.log_anchor, "level"),
                "u_shift": variable(f"change of u {by_source}", u_shifts, "error_source", "level"),
                "level_anchor_shift": variable(
                    f"change of log(u S) {by_source}", anchor_shifts, "error_source", "level"
                ),
            },
            coords={
                "level": variable("number of the level, from the smallest region", range(len(drops)), "level")
            },
        )
        return levels, capacity_shifts / found.capacities

    def _shortfalls(self, levels: xr.Dataset, capacity_shifts: Array) -> Array:
        """How many times longer each temperature's chains must be."""
        own, target = slice(len(self.temperatures)), MARGIN * self.settings.target_error
        lemma = Lemma(-levels["log_lambda"].values, levels["u"].values, levels["level_anchor"].values)
        found = lemma.curves()
        log_target = LOG_TARGET * max(1, -found.log_lambda_crit / 100) ** LOG_TARGET_GROWTH

        def outputs(curves: Curves) -> Array:
            credibility = curves.credibility[::SUBSTEPS]
            return np.append(credibility / CREDIBILITY_TARGET, curves.log_lambda_crit / log_target)

        errors = lemma.shifts(
            outputs, levels["u_shift"].values[own], levels["level_anchor_shift"].values[own]
        )
        rising = np.abs(found.credibility[::SUBSTEPS] - 0.5) < 0.498
        capacities = capacity_shifts[own] / np.where(rising, CAPACITY_TARGET, OUTER_CAPACITY_TARGET)[:, None]
        costs = np.array([each.steps for each in self.temperatures])
        samples = np.array([each.summary.effective_samples.min() for each in self.temperatures])
        for_capacities = np.minimum(
            _cheapest_growth(capacities.reshape(len(costs), -1) / target, costs),
            (CAPACITY_PATIENCE / target) ** 2 / samples,
        )
        for_mixing = np.where([each.summary.converged for each in self.temperatures], 1, 2)
        return np.max([_cheapest_growth(errors / target, costs), for_capacities, for_mixing], axis=0)

    def _unsuitability(self) -> str:
        means, variances = self._means[:, 0], np.array([each.drop_variance for each in self.temperatures])
        posterior = np.abs(self.betas - 1).argmin()
        if (means**2 / variances).min() < LEAST_SHAPE:
            return "too few parameters shape the likelihood for the gradient sampler's saddle point"
        if self.betas[0] > 1e-9 or means[0] < means[posterior] + LEAST_TAIL * np.sqrt(variances[posterior]):
            return "the counts are too few for the gradient sampler's saddle point"
        return ""

    def _inconsistency(self) -> str:
        """The curve's slope is the variance of Δ, which the draws also give, and which it never used."""
        if not all(each.summary.converged for each in self.temperatures):
            return ""  # the verdict says so anyway
        means = self._means[:, 0]
        measured = np.array([each.drop_variance for each in self.temperatures])
        samples = np.array([each.summary.effective_samples[0] for each in self.temperatures])
        errors = np.array([each.summary.error[0] for each in self.temperatures])
        implied, doubt = SaddlePoint(self.betas, self.offset, means).variances(means, errors)
        doubt = np.hypot(doubt, measured * np.sqrt(2 / samples))
        if (np.abs(implied - measured) > 0.1 * measured + 6 * doubt).any():
            return "the gradient sampler's curve disagrees with the scatter of its own draws"
        return ""

    def _diagnostics(self) -> dict[str, xr.Variable]:
        """Every level rests on the whole curve, so each reports the worst of all temperatures."""
        summaries = [each.summary for each in self.temperatures]
        columns = {
            "steps": (
                "the level's share of the steps; a gradient counts as D",
                sum(each.steps for each in self.temperatures) // self.settings.levels,
            ),
            "effective_samples": (
                "least effective sample size of the drop and the distances, at any temperature",
                min(each.effective_samples.min() for each in summaries),
            ),
            "r_hat": (
                "largest split R-hat of the drop and the distances, at any temperature",
                max(each.r_hat.max() for each in summaries),
            ),
            "level_converged": (
                "1 if the chains converged",
                np.int8(all(each.converged for each in summaries)),
            ),
        }
        return {
            name: variable(text, np.full(self.settings.levels, value), "level")
            for name, (text, value) in columns.items()
        }


def _cheapest_growth(errors: Array, costs: Array) -> Array:
    """For `errors` (temperatures, outputs) that add in quadrature, and should each come to 1.

    That is cheapest if temperature k, with the error a_k at the cost c_k, runs a_k/√c_k × Σ a √c times as
    long. Each takes the strictest such demand.
    """
    errors, roots = np.abs(errors) * ((errors**2).sum(axis=0) > 1), np.sqrt(costs)[:, None]
    return (errors / roots * (errors * roots).sum(axis=0)).max(axis=1)
