"""levels/*.nc: the region averages of one batch of levels."""

from inregion.regions.hit_and_run.levels import sample_levels
from inregion.settings import Settings
from inregion.stages.job import Job
from inregion.stages.problem import write_if_possible


def run(job: Job) -> None:
    ladder, interior = job.read("ladder"), job.read("interior")
    settings = job.pick(Settings, max_steps=job.settings["min_steps"])  # `paper` is given no cap
    number, count = map(int, job.batch.split("of"))
    indices = range(number - 1, settings.levels, count)  # interleaved, so that batches cost alike
    write_if_possible(
        job, "levels", lambda problem: sample_levels(problem, ladder, interior, settings, indices)
    )
