"""The summary in the terminal: the answer first, then the regions and the diagnostics."""

import textwrap

from inregion.report import answer, diagnostics, matrix
from inregion.report.facts import Facts, Result, facts, opened

WIDTH = 79


def summarise(result: Result) -> str:
    """The text that `inregion certify` prints, for a result of `inregion.certify` or a region.nc."""
    found = facts(opened(result))
    sentence = answer.article_sentence(found)
    return joined(
        wrapped(found["source"], answer.data_line(found)),
        _quantities(found),
        wrapped(*(f"WARNING: {each}" for each in found["warnings"])),
        wrapped("For an article:", sentence) if sentence else [],
        wrapped(matrix.matrix_line(found)) + aligned(matrix.matrix_table(found) * matrix.is_shown(found)),
        _regions(found),
        _posterior(found),
        wrapped(diagnostics.fit_line(found)) if found["fit"] else [],
        wrapped(*(f"Assumed: {each}" for each in found["conventions"])),
    )


def joined(*paragraphs: list[str]) -> str:
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def wrapped(*sentences: str) -> list[str]:
    return [line for each in sentences for line in textwrap.wrap(each, WIDTH, break_on_hyphens=False)]


def aligned(table: answer.Table) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return [("  " + "   ".join(map(str.ljust, row, widths))).rstrip() for row in table]


def _quantities(found: Facts) -> list[str]:
    table = aligned(answer.quantity_table(found)) if found["quantities"] else wrapped(answer.NEEDS_NEW_RUN)
    return table + wrapped(*answer.quantity_notes(found))


def _regions(found: Facts) -> list[str]:
    if found["regions_left_out"]:
        return wrapped(found["regions_left_out"])
    return aligned(diagnostics.region_table(found)) + wrapped(
        diagnostics.method_line(found), found["verdict"], diagnostics.target_line(found)
    )


def _posterior(found: Facts) -> list[str]:
    lines = wrapped(diagnostics.pull_line(found))
    if found["properties"] and not found["quantities"]:
        lines = aligned(diagnostics.stored_posterior_table(found))
        lines += wrapped(diagnostics.stored_posterior_line(found)) if found["posterior"] else []
    if found["posterior"]:
        lines += wrapped(f"Posterior: {found['posterior']['verdict']}")
    return lines
