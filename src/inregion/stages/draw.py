"""A figure, as files that are the same byte for byte whenever their key is."""

from importlib import import_module

from inregion.plotting.saving import file_contents
from inregion.plotting.style import paper_style
from inregion.stages.cases import read_cases
from inregion.stages.job import Job
from inregion.storage.keys import KEY_MARK


def run(job: Job) -> None:
    module = import_module(f"inregion.paper.figures.{job.settings['figure']}")
    draw, cases = getattr(module, job.settings.get("function", "draw")), read_cases(job)
    paths = job.files["out"]
    with paper_style(job.settings.get("width", "double"), job.settings.get("style")):
        figure = draw(cases) if cases else draw()
        contents = file_contents(figure, [path.suffix[1:] for path in paths], KEY_MARK + job.key)
    for path, content in zip(paths, contents, strict=True):
        job.write_bytes(path, content)
