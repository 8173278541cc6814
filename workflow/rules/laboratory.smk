# Step 4: the numbers to quote and the report, as `inregion certify` gives them. They are made for measured
# counts, and for a simulation that asks for a target, an observable or a quantity.
REPORTED = [name for name, keys in EXPERIMENTS.items() if keys.has_report]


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
        experiment=any_of(REPORTED),
    priority: longest_first
    resources:
        mem_mb=memory,
        runtime=minutes(for_region),
    params:
        target=setting("target"),
        observables=setting("observables"),
        quantities=setting("quantities"),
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
    """Write the page."""
    input:
        result="<results>/experiments/{experiment}/{prior}/result.nc",
    output:
        "<results>/experiments/{experiment}/{prior}/report.html",
    log:
        "<results>/logs/experiments/{experiment}/{prior}/report.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/{prior}/report.tsv"
    wildcard_constraints:
        experiment=any_of(REPORTED),
    localrule: True
    params:
        code=code("write_report"),
    shell:
        "python -P -m inregion.stages write_report --region {input.result:q}"
        " {params:q} --out {output:q} > {log:q} 2>&1"
