"""data.nc of a measured experiment."""

from inregion.data.stored import data_to_dataset
from inregion.readers.load import load
from inregion.stages.job import Job


def run(job: Job) -> None:
    keywords = {name: value for name, value in job.settings.items() if name != "experiment"}
    keywords |= {role: path for role in ("conf", "calibration", "alphabet") for path in job.users_files(role)}
    (source,) = job.users_files("data")
    data = load(source, **keywords)
    job.settings |= {"data": source.name, "dimension": data.dimension, "outcomes": len(data.counts)}
    job.write("data", data_to_dataset(data))
