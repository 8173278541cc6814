"""The numbers of a table: counts, rates or probabilities, with their times, shots and backgrounds."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.columns.names import is_per_time, is_uncertainty, sounds_like
from inregion.readers.messages import RECIPES, listed, not_used, quoted
from inregion.readers.options import ANY_NUMBER
from inregion.readers.parsing.numerals import count, number_in_table, rough_values
from inregion.readers.records import Column, Dense, Measured, Records
from inregion.readers.tables.roles import Roles
from inregion.readers.tables.table import Table
from inregion.readers.tables.units import per_second, seconds, without_unit
from inregion.readers.tables.values import exposures, mark_of, numbers, small_numbers, summed, time_for

_LONGEST_WINDOW = 1e-3  # in seconds
_OWN_BACKGROUND = f"compute a column 'background' yourself, as in {RECIPES}"


@dataclass(frozen=True)
class Amounts:
    counts: Array
    exposure: Array | None = None
    background: Array | None = None
    weights: list[Column] = field(default_factory=list)
    conventions: tuple[str, ...] = ()
    has_accidentals: bool = False  # as its background, computed from singles

    def records(self, table: Table, roles: Roles, measured: Measured, *conventions: str) -> Records:
        if self.has_accidentals and not isinstance(measured, Dense) and measured.choices.shape[1] > 2:
            raise table.refusal(f"accidentals follow from singles for two parties only; {_OWN_BACKGROUND}")
        return Records(
            measured,
            self.counts,
            (*conventions, *table.conventions, *self.conventions),
            exposure=self.exposure,
            background=self.background,
            labels=[*roles.spare, *table.blocks],
            weights=self.weights,
            faults=table.faults,
            is_background_exact=self.has_accidentals,
            is_table=True,
            place=table.place,
        )


def read_amounts(table: Table, roles: Roles) -> Amounts:
    """Columns that turn out not to be needed are given back to `roles.spare`."""
    for role in ("count", "rate", "probability", "background"):
        if len(roles[role]) > 1 and role not in roles.named:
            raise table.refusal(
                f"{listed(column.name for column in roles[role])} could each be the {role}; name one with "
                f"columns='{role}=NAME' (--columns), or their sum as NAME+NAME"
            )
    if roles.options.shots and not roles["probability"]:
        _take_for_probabilities(table, roles)
    if roles["count"]:
        _refuse_means(table, roles)
        amounts = _exposed(table, roles, summed(table, roles, "count"))
    elif roles["rate"]:
        amounts = _from_rates(table, roles)
    elif roles["probability"]:
        amounts = _from_probabilities(table, roles)
    else:
        if roles.options.lossy and (times := [column.name for column in roles["time"] if column.varies]):
            raise table.refusal(
                f"the losses depend on how long each basis was run, and {quoted(times[0])} may say so; add "
                "up the shots as counts beside their time, or, if the times were equal, give "
                f"{roles.options.offer(ignore=times[0])}"
            )
        for role in ("time", "shots", "background", "singles", "window"):
            roles[role] = []
        return Amounts(np.ones(len(table)), conventions=("Each row is one shot.",))
    if roles["singles"] or roles["window"]:
        amounts = _with_accidentals(table, roles, amounts)
    return _with_background(table, roles, amounts) if roles["background"] else amounts


def shots_for(table: Table, roles: Roles, role: str) -> tuple[Array, str]:
    """The shots of probabilities or expectations, and the words for them."""
    given = roles.options.shots
    if not (given or len(roles["shots"]) == 1):
        raise table.refusal(
            f"{quoted(roles[role][0].name)} does not hold counts but {role} values, and the error bars "
            f"depend on the number of shots; give it with {roles.options.offer(shots=ANY_NUMBER)}"
            + ", or name its column with columns='shots=NAME'"
            * bool(roles.spare)
        )
    for other in ("time", "background", "singles", "window"):
        roles[other] = []
    if not roles["shots"]:
        return np.full(len(table), given, float), f"the {given:,} shots that were given"
    shots = numbers(table, roles["shots"][0], None, count)
    if given and (len(roles["shots"]) > 1 or (shots != given).any()):
        raise table.refusal(f"{quoted(roles['shots'][0].name)} gives other shots; leave out shots (--shots)")
    return shots, quoted(roles["shots"][0].name)


def _take_for_probabilities(table: Table, roles: Roles) -> None:
    """Whatever their column is called, since the user gave the shots."""
    if len(roles["count"]) != 1 or not (np.nan_to_num(rough_values(roles["count"][0].texts)) <= 1).all():
        raise table.refusal("these are no probabilities or expectation values; leave out shots (--shots)")
    roles["probability"], roles["count"] = roles["count"], []


def _refuse_means(table: Table, roles: Roles) -> None:
    """Beside its uncertainty, a fraction is the mean of several counts."""
    options, column = roles.options, roles["count"][0]
    beside = [one for one in roles.spare if is_uncertainty(one.name) and one.name not in options.ignore]
    if (
        beside
        and not options.mean_of
        and sounds_like(column.name, "mean")
        and (rough_values(column.texts) % 1).any()
    ):
        raise table.refusal(
            f"{quoted(column.name)} holds means, and the error bars depend on the number of events; say of "
            f"how many counts each is the mean, with {options.offer(mean_of=ANY_NUMBER)}"
        )


def _exposed(table: Table, roles: Roles, counts: Array) -> Amounts:
    """One column weights the effects. A second that varies is left to the rule for unknown columns."""
    for column in (*roles["time"], *roles["shots"]):
        if not column.varies and column[0].startswith("#"):
            raise table.refusal(
                f"{quoted(column.name)} holds the error {quoted(column[0])}; mend its formula"
            )
    varying = [(role, column) for role in ("time", "shots") for column in roles[role] if column.varies]
    if not varying:
        return Amounts(counts)
    role, column = max(varying, key=lambda pair: pair[0] in roles.named)
    for other in ("time", "shots"):
        roles[other] = [one for one in roles[other] if one is column or not one.varies]
    if re.search(r"(?:/|per |in ) ?[0-9]", name := roles["count"][0].name) and role == "time":
        raise table.refusal(
            f"{quoted(name)} seems to be scaled to one time, but {quoted(column.name)} varies; give the "
            "counts as they were seen, under the name 'counts'"
        )
    exposure = exposures(table, roles, role, column)
    said = f"Outcomes that share a rate are weighted by the {role} in {quoted(column.name)}"
    said += ", of which any fixed share may have been lost." if role == "shots" else "."
    return Amounts(counts, exposure, weights=[column], conventions=(said,))


def _from_rates(table: Table, roles: Roles) -> Amounts:
    rate = roles["rate"][0]
    time, roles["shots"] = time_for(table, roles, rate), []
    said = (
        f"The counts are {quoted(rate.name)} × {quoted(roles['time'][0].name)}, in 1/s and s unless they "
        "name other units, and the times weight the effects."
    )
    counts = summed(table, roles, "rate") * per_second(rate.name) * time
    return Amounts(counts, time, weights=roles["time"], conventions=(said,))


def _from_probabilities(table: Table, roles: Roles) -> Amounts:
    (shots, counted), column = shots_for(table, roles, "probability"), roles["probability"][0]
    table.blame(shots == 0, "there are no shots; give their number, or take the row out")
    said = f"The counts are {quoted(column.name)} × {counted}."
    counts = small_numbers(table, column, 0, 1, "a probability") * shots
    return Amounts(counts, shots.clip(min=1e-20), weights=roles["shots"], conventions=(said,))


def _with_accidentals(table: Table, roles: Roles, amounts: Amounts) -> Amounts:
    """S_a S_b × window / time."""
    singles, names = roles["singles"], [column.name for column in (*roles["singles"], *roles["window"])]
    if roles["background"] or not roles["window"]:  # the file has them already, or cannot give them
        return replace(amounts, conventions=amounts.conventions + not_used("column", names))
    if len(singles) != 2 or len(roles["window"]) > 1 or len(roles["time"]) != 1 or table.unfolded:
        raise table.refusal(
            "accidentals need two columns of singles, a window and a time beside each count; name them with "
            "columns='singles=A+B,window=W,time=T' (--columns). For no correction, give "
            f"{roles.options.offer(ignore=','.join(names))}"
        )
    time = exposures(table, roles, "time", roles["time"][0])
    first, second = (
        numbers(table, one, mark_of(roles), count)
        * (per_second(one.name) * time if is_per_time(one.name) else 1)
        for one in singles
    )
    background = first * second * _window(table, roles["window"][0]) / time
    if background.any() and sounds_like((roles["count"] or roles["rate"])[0].name, "net counts"):
        raise table.refusal("the counts seem to have the accidentals subtracted; give the raw counts")
    said = (
        f"Accidentals ({background.sum():.4g} counts in all) follow from {listed(names)} and the time, as "
        "singles × singles × window / time. They enter the effects, and the counts stay raw."
    )
    return replace(
        amounts, background=background, conventions=(*amounts.conventions, said), has_accidentals=True
    )


def _window(table: Table, column: Column) -> Array:
    """In seconds."""

    def parse(cell: str) -> float:
        unit = seconds(cell) or seconds(column.name)
        value = count(number_in_table(without_unit(cell).replace(",", "."), ".")) * (unit or 1)
        if value >= _LONGEST_WINDOW and not unit:
            raise InputError(
                f"the window {quoted(cell)} has no unit; write it after the name, as in 'window (ns)'"
            )
        return value

    return np.array(table.parsed(column, parse, 0.0))[column.codes]


def _with_background(table: Table, roles: Roles, amounts: Amounts) -> Amounts:
    column, counted = roles["background"][0], (roles["count"] or roles["rate"])[0]
    background = summed(table, roles, "background")
    if not background.any():
        return amounts
    if sounds_like(counted.name, "net counts") and "count" not in roles.named:
        raise table.refusal(
            f"{quoted(counted.name)} seems to have the background subtracted; give the raw counts beside it"
        )
    if is_per_time(column.name):
        background = background * per_second(column.name) * time_for(table, roles, column)
    elif roles["rate"]:
        raise table.refusal(
            f"beside rates, {quoted(column.name)} may be a rate or a number of events; "
            "give it as a rate, with (Hz) in its name"
        )
    said = (
        f"The mean background in {quoted(column.name)} ({background.sum():.4g} counts in all) enters the "
        "effects, with the rate estimated from the counts; the counts stay raw."
    )
    return replace(amounts, background=background, conventions=(*amounts.conventions, said))
