"""summary.md: one row for each experiment and prior."""

from inregion.paper.figures.table import markdown
from inregion.stages.cases import read_cases
from inregion.stages.job import Job
from inregion.storage.keys import KEY_MARK


def run(job: Job) -> None:
    (path,), table = job.files["out"], markdown(read_cases(job))
    job.write_bytes(path, f"{table}\n<!-- {KEY_MARK}{job.key} -->\n".encode())
