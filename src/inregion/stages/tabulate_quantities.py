"""quantities.csv and quantities.tex: the numbers to quote, of all experiments."""

from inregion.report.manuscript import quantities_csv, quantities_tex
from inregion.stages.job import Job


def run(job: Job) -> None:
    results, (table, latex) = (
        dict(zip(job.settings["names"], job.read_all("region"), strict=True)),
        job.files["out"],
    )
    job.write_bytes(table, quantities_csv(results).encode())
    job.write_bytes(latex, quantities_tex(results).encode())
