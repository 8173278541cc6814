"""result.nc: the regions of an experiment, with all that `inregion.certify` adds to them."""

from inregion.analysis.conclusions import conclude
from inregion.analysis.question import question
from inregion.settings import Settings
from inregion.stages.asking import question_keywords, write_result
from inregion.stages.job import Job
from inregion.stages.problem import LEFT_OUT, read_problem


def run(job: Job) -> None:
    problem, regions = read_problem(job), job.read("region")
    asked = question(problem.data.space, **question_keywords(job))
    result = conclude(
        problem,
        None if LEFT_OUT in regions.attrs else regions,
        job.pick(Settings),
        asked,
        credibility=job.settings["credibility"],
    )
    write_result(job, result, job.read("data"), asked.quantities)
