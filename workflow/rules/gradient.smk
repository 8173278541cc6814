# Step 3 in one job, for the experiments whose `sampler` is `gradient` or `auto`.
IN_ONE_JOB = [name for name, keys in EXPERIMENTS.items() if keys.sampler != "hit-and-run"]


ruleorder: sample_regions > integrate


rule sample_regions:
    """Sample along the likelihood's gradient, and find size and credibility from the draws."""
    input:
        unpack(prior_file),
        data="<results>/experiments/{experiment}/data.nc",
        estimate="<results>/experiments/{experiment}/estimate.nc",
    output:
        "<results>/experiments/{experiment}/{prior}/region.nc",
    log:
        "<results>/logs/experiments/{experiment}/{prior}/region.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/{prior}/region.tsv"
    wildcard_constraints:
        experiment=any_of(IN_ONE_JOB),
    priority: longest_first
    threads: 1
    resources:
        mem_mb=memory,
        runtime=minutes(for_region),
    params:
        method=method,
        sampler=setting("sampler"),
        seed=setting("seed"),
        levels=setting("levels"),
        prior_scale=setting("prior_scale", only_if=gaussian),
        min_steps=setting("min_steps"),
        max_steps=setting("max_steps"),
        target_error=setting("target_error"),
        code=code("sample_regions"),
    shell:
        "python -P -m inregion.stages sample_regions --data {input.data:q} --estimate {input.estimate:q}"
        " --log_prior {input.log_prior:q}"
        " --experiment={wildcards.experiment} --prior={wildcards.prior} --cores={threads}"
        " {params:q} --out {output:q} > {log:q} 2>&1"
