# Each sweep's numbers, as NetCDF and CSV, and its figure.
SWEEP_TABLES = expand("<results>/sweeps/{name}.{kind}", name=list(CONFIG.sweeps), kind=["nc", "csv"])


rule collect_sweep:
    """Read the stated region of every member, and the closed forms beside it."""
    input:
        region=lambda wildcards: expand(
            "<results>/experiments/{case}/region.nc", case=sweep_cases(wildcards.sweep)
        ),
        theory=lambda wildcards: expand(
            "<results>/experiments/{name}/theory.nc", name=sweep_theories(wildcards.sweep)
        ),
    output:
        numbers="<results>/sweeps/{sweep}.nc",
        table="<results>/sweeps/{sweep}.csv",
    log:
        "<results>/logs/sweeps/{sweep}.log",
    benchmark:
        "<results>/benchmarks/sweeps/{sweep}.tsv"
    wildcard_constraints:
        sweep=any_of(CONFIG.sweeps),
    localrule: True
    params:
        swept=lambda wildcards: word("swept", CONFIG.sweeps[wildcards.sweep].parameter),
        members=lambda wildcards: word("members", sweep_members(wildcards.sweep)),
        code=code("collect_sweep"),
    shell:
        "python -P -m inregion.stages collect_sweep --region {input.region:q} --theory {input.theory:q}"
        " {params:q} --table {output.table:q} --out {output.numbers:q} > {log:q} 2>&1"


for sweep_name, sweep in CONFIG.sweeps.items():
    # Seeds on the same counts have a figure of their own, which reads the regions.
    cases = sweep_cases(sweep_name) if sweep.seed and sweep.repeats == 1 else []
    drawing = "seeds" if cases else "sweep"

    rule:
        name:
            f"sweep_{sweep_name}"
        input:
            region=expand("<results>/experiments/{case}/region.nc", case=cases),
            sweep=[] if cases else [f"<results>/sweeps/{sweep_name}.nc"],
        output:
            figure_files(f"sweep_{sweep_name}", drawing, "Sweeps"),
        log:
            f"<results>/logs/figures/sweep_{sweep_name}.log",
        benchmark:
            f"<results>/benchmarks/figures/sweep_{sweep_name}.tsv"
        localrule: True
        params:
            figure=word("figure", drawing),
            cases=word("cases", cases),
            credibilities=credibilities(cases),
            width=WIDTH,
            style=STYLE,
            code=code("draw", drawing),
        shell:
            "python -P -m inregion.stages draw --region {input.region:q} --sweep {input.sweep:q}"
            " {params:q} --out {output:q} > {log:q} 2>&1"
