"""A figure, as PDF and PNG files that are the same byte for byte whenever their key is."""

import io
from importlib import import_module

from inregion.plotting.style import paper_style
from inregion.stages.cases import read_cases
from inregion.stages.job import Job
from inregion.storage.keys import KEY_MARK


def run(job: Job) -> None:
    module = import_module(f"inregion.paper.figures.{job.settings['figure']}")
    draw, cases = getattr(module, job.settings.get("function", "draw")), read_cases(job)
    mark = KEY_MARK + job.key
    metadata = {"pdf": {"Keywords": mark, "CreationDate": None}, "png": {"Comment": mark}}
    with paper_style():
        figure = draw(cases) if cases else draw()
        for path in job.files["out"]:
            extension = path.suffix[1:]
            content = io.BytesIO()  # Matplotlib's own writer garbles the error of a full disk
            figure.savefig(content, format=extension, metadata=metadata[extension])
            job.write_bytes(path, content.getvalue())
