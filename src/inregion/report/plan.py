"""A plan as the table to fill in, and as the summary in the terminal."""

from itertools import product

import pandas as pd

from inregion.report.answer import listed
from inregion.report.printable import printable
from inregion.report.rounding import rounded
from inregion.report.summary import aligned, joined, wrapped

MOST_LISTED = 9  # bases


def plan_csv(plan: pd.DataFrame) -> str:
    """With an empty column for each outcome."""
    outcomes = map("".join, product("01", repeat=_qubits(plan)))
    return plan.reindex(columns=[*plan.columns, *outcomes]).to_csv(index=False, lineterminator="\n")


def plan_summary(plan: pd.DataFrame, bit_order: str) -> str:
    """`bit_order` is the pilot's, which the counts must keep because it holds for the calibration too."""
    flags = ["the same calibration"] * _is_calibrated(plan.attrs["errors"])
    flags += ["--bit-order right"] * (bit_order == "right")
    rounds, total = plan["round"].max(), plan["shots"].sum()
    shots = plan.groupby("basis")["shots"].sum().sort_values(ascending=False, kind="stable")
    order = f"{rounds} shuffled rounds" if rounds > 1 else "one shuffled round"
    busiest = shots[shots > shots.mean()][:MOST_LISTED]
    shares = (
        listed([f"{basis} ({each / total:.0%})" for basis, each in busiest.items()]) if len(busiest) else ""
    )
    return joined(
        wrapped(
            f"Take {total:,} shots in {len(shots):,} Pauli bases, in {order}."
            + f" The most go to {shares}." * bool(shares)
        ),
        aligned(_error_table(plan.attrs["errors"])),
        wrapped(*(f"WARNING: {each}" for each in plan.attrs["warnings"])),
        wrapped(
            "Measure the rows in their order, and write the counts into the empty columns. Outcome 0 is the "
            f"+1 eigenstate, and the {bit_order}most bit belongs to the leftmost letter. Then give the "
            f"table to 'inregion certify'{', with ' + listed(flags) if flags else ''}."
        ),
    )


def _qubits(plan: pd.DataFrame) -> int:
    return len(plan["basis"].iloc[0])


def _is_calibrated(errors: dict[str, dict[str, float]]) -> bool:
    return any(each["error_calibration"] for each in errors.values())


def _error_table(errors: dict[str, dict[str, float]]) -> list[list[str]]:
    titles = {"error": "expected error"}
    if _is_calibrated(errors):
        titles |= {"error_shots": "from the shots", "error_calibration": "from the calibration"}
    rows = [
        [printable(name), *(rounded(found[key], found["error"]) for key in titles)]
        for name, found in errors.items()
    ]
    return [["", *titles.values()], *rows]
