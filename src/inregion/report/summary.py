"""The summary in the terminal: about one screen, with the answer first. The page has the rest."""

import textwrap

from inregion.readers.messages import WARNING
from inregion.report import answer, article, diagnostics, fit, matrix, notes
from inregion.report.facts import Facts, Result, facts, opened

WIDTH = 79


def summarise(result: Result) -> str:
    """The text that `inregion certify` prints, for a result of `inregion.certify` or a region.nc."""
    found = facts(opened(result))
    sentence = article.sentence(found)
    return joined(
        wrapped(": ".join(filter(None, [found["source"], notes.data_line(found)]))),
        _quantities(found) + (wrapped(fit.verdict_line(found)) if found["fit"] else []),
        wrapped(*(f"WARNING: {each}" for each in found["warnings"])),
        wrapped(*(f"Hint: {each}" for each in found["hints"])),
        wrapped(f"For an article: {sentence}") if sentence else [],
        *([_regions_in_brief(found)] if found["quantities"] else _instead_of_quantities(found)),
        assumed(found["conventions"]),
    )


def assumed(conventions: list[str]) -> list[str]:
    """Less those that were warnings, which have been said."""
    plain = [each for each in conventions if not each.startswith(WARNING)]
    return wrapped(" ".join(["Assumed:", *plain])) if plain else []


def joined(*paragraphs: list[str]) -> str:
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def wrapped(*sentences: str) -> list[str]:
    return [line for each in sentences for line in textwrap.wrap(each, WIDTH, break_on_hyphens=False)]


def aligned(table: answer.Table) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return [("  " + "   ".join(map(str.ljust, row, widths))).rstrip() for row in table]


def _quantities(found: Facts) -> list[str]:
    table = aligned(answer.quantity_table(found)) if found["quantities"] else wrapped(answer.NEEDS_NEW_RUN)
    return table + wrapped(*notes.all_notes(found))


def _regions_in_brief(found: Facts) -> list[str]:
    if found["regions_left_out"]:
        return wrapped(found["regions_left_out"])
    lines = wrapped(f"{diagnostics.method_line(found)} {diagnostics.region_line(found)} {found['verdict']}")
    if found["posterior"] and not found["posterior"]["converged"]:
        lines += wrapped(f"Posterior: {found['posterior']['verdict']}")
    return lines


def _instead_of_quantities(found: Facts) -> list[list[str]]:
    """All that a result of release 1.0.0 holds, or one with regions alone."""
    state = wrapped(matrix.matrix_line(found)) + aligned(matrix.matrix_table(found) * matrix.is_shown(found))
    if found["regions_left_out"]:
        return [state, wrapped(found["regions_left_out"])]
    regions = aligned(diagnostics.region_table(found)) + wrapped(
        diagnostics.method_line(found), found["verdict"], diagnostics.target_line(found)
    )
    posterior = aligned(diagnostics.stored_posterior_table(found)) if found["properties"] else []
    if found["posterior"]:
        posterior += wrapped(
            diagnostics.stored_posterior_line(found), f"Posterior: {found['posterior']['verdict']}"
        )
    return [state, regions, posterior]
