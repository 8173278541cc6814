# Step 4: the numbers to quote, the report and its plots, as `inregion certify` gives them. They are made for
# measured counts, and for a simulation that asks for them.
REPORTED = [name for name, keys in EXPERIMENTS.items() if keys.has_report]
AFTER_SAMPLING = [name for name in REPORTED if name in SAMPLED]
WITHOUT_SAMPLING = [name for name in REPORTED if name not in SAMPLED]
TABULATED = sorted(name for name in REPORTED if not EXPERIMENTS[name].sweep)


rule conclude:
    """Add quantities, posterior intervals and the goodness of fit to the regions."""
    input:
        unpack(operator_files),
        unpack(prior_file),
        data="<results>/experiments/{experiment}/data.nc",
        estimate="<results>/experiments/{experiment}/estimate.nc",
        region="<results>/experiments/{experiment}/{prior}/region.nc",
    output:
        "<results>/experiments/{experiment}/{prior}/result.nc",
    log:
        "<results>/logs/experiments/{experiment}/{prior}/result.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/{prior}/result.tsv"
    wildcard_constraints:
        experiment=any_of(AFTER_SAMPLING),
    priority: longest_first
    resources:
        mem_mb=memory,
        runtime=minutes(for_region),
    params:
        target=setting("target"),
        observables=setting("observables"),
        quantities=setting("quantities"),
        cut=setting("cut"),
        credibility=setting("credibility"),
        method=method,
        sampler=setting("sampler"),
        seed=setting("seed"),
        prior_scale=setting("prior_scale", only_if=gaussian),
        min_steps=setting("min_steps"),
        max_steps=setting("max_steps"),
        code=code("conclude"),
    shell:
        "python -P -m inregion.stages conclude --data {input.data:q} --estimate {input.estimate:q}"
        " --log_prior {input.log_prior:q}"
        " --region {input.region:q} --operators {input.operators:q} --experiment={wildcards.experiment}"
        " --prior={wildcards.prior} {params:q} --out {output:q} > {log:q} 2>&1"


rule write_report:
    """Write the page and its plots."""
    input:
        result="<results>/experiments/{experiment}/{prior}/result.nc",
    output:
        page="<results>/experiments/{experiment}/{prior}/report.html",
        plots=directory("<results>/experiments/{experiment}/{prior}/plots"),
    log:
        "<results>/logs/experiments/{experiment}/{prior}/report.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/{prior}/report.tsv"
    wildcard_constraints:
        experiment=any_of(AFTER_SAMPLING),
    localrule: True
    params:
        code=code("write_report"),
    shell:
        "python -P -m inregion.stages write_report --region {input.result:q}"
        " {params:q} --plots {output.plots:q} --out {output.page:q} > {log:q} 2>&1"


rule certify_without_sampling:
    """Steps 2 to 4 of a `fast` experiment or a process, in one job, since each is quicker than starting one."""
    input:
        unpack(operator_files),
        data="<results>/experiments/{experiment}/data.nc",
    output:
        result="<results>/experiments/{experiment}/{prior}/result.nc",
        page="<results>/experiments/{experiment}/{prior}/report.html",
        plots=directory("<results>/experiments/{experiment}/{prior}/plots"),
    log:
        "<results>/logs/experiments/{experiment}/{prior}/result.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/{prior}/result.tsv"
    wildcard_constraints:
        experiment=any_of(WITHOUT_SAMPLING),
    resources:
        mem_mb=memory,
        runtime=minutes(for_fit),
    params:
        target=setting("target"),
        gate=setting("gate"),
        observables=setting("observables"),
        quantities=setting("quantities"),
        cut=setting("cut"),
        credibility=setting("credibility"),
        fast=setting("fast"),
        seed=setting("seed"),
        levels=setting("levels"),
        prior_scale=setting("prior_scale", only_if=gaussian),
        code=code("certify_without_sampling"),
    shell:
        "python -P -m inregion.stages certify_without_sampling --data {input.data:q}"
        " --operators {input.operators:q} --experiment={wildcards.experiment} --prior={wildcards.prior}"
        " {params:q} --page {output.page:q} --plots {output.plots:q} --out {output.result:q} > {log:q} 2>&1"


rule tabulate_quantities:
    """Gather the numbers of all experiments. They need no prior, so the result of the first one serves."""
    input:
        result=[f"<results>/experiments/{cases_of([name])[0]}/result.nc" for name in TABULATED],
    output:
        table="<results>/quantities.csv",
        latex="<results>/quantities.tex",
    log:
        "<results>/logs/quantities.log",
    benchmark:
        "<results>/benchmarks/quantities.tsv"
    localrule: True
    params:
        names=word("names", TABULATED),
        code=code("tabulate_quantities"),
    shell:
        "python -P -m inregion.stages tabulate_quantities --region {input.result:q}"
        " {params:q} --out {output.table:q} {output.latex:q} > {log:q} 2>&1"
