"""sweeps/NAME.nc and NAME.csv: the numbers of every member of a sweep."""

from inregion.paper.sweeps import sweep_csv, sweep_dataset
from inregion.stages.job import Job


def run(job: Job) -> None:
    (table,) = job.files.pop("table")
    sweep = sweep_dataset(
        job.settings["swept"], job.settings["members"], job.read_all("region"), job.read_all("theory")
    )
    job.write("sweep", sweep)
    job.write_bytes(table, sweep_csv(sweep).encode())
