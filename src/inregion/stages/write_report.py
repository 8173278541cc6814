"""report.html of a measured experiment."""

from inregion.report.page import write_report
from inregion.stages.job import Job


def run(job: Job) -> None:
    (path,) = job.files["out"]
    draft = job.scratch / path.name
    write_report(job.read("region"), draft)
    job.write_bytes(path, draft.read_bytes())
