"""The datasets behind a figure or a table."""

from typing import TYPE_CHECKING

from inregion.stages.job import Job

if TYPE_CHECKING:
    import xarray as xr


def read_cases(job: Job) -> "list[dict[str, xr.Dataset]]":
    """A mapping from kind to dataset for each case: the first files of each kind, the second, and so on."""
    kinds = [kind for kind in job.files if kind != "out" and job.files[kind]]
    cases = [dict(zip(kinds, case, strict=True)) for case in zip(*map(job.read_all, kinds), strict=True)]
    for case, credibility in zip(cases, job.settings.get("credibilities", []), strict=False):
        case["region"].attrs["credibility_shown"] = credibility
    return cases
