"""result.nc, report.html and plots/ of a `fast` experiment or a process, straight from the counts."""

from inregion.analysis.cautions import without_counts_warnings
from inregion.analysis.certify import certify
from inregion.analysis.question import question
from inregion.data.stored import data_from_dataset
from inregion.stages.asking import question_keywords, write_result
from inregion.stages.job import Job
from inregion.stages.write_report import write_page

_COMPUTING = ("fast", "seed", "levels", "credibility", "prior", "prior_scale")


def run(job: Job) -> None:
    stored, asking = job.read("data"), question_keywords(job)
    computing = {key: value for key, value in job.settings.items() if key in _COMPUTING}
    data = data_from_dataset(stored)
    with without_counts_warnings():
        result = certify(data, **asking, **computing).assign_attrs(experiment=job.settings["experiment"])
    result = write_result(job, result, stored, question(data.space, **asking).quantities)
    write_page(job, result, *job.files["page"])
