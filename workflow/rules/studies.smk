# Long runs of the paper's sampler, for the figures that show how it behaves.


rule project_densities:
    """Sample a qubit's region under both priors, for figure 11."""
    input:
        data="<results>/experiments/{experiment}/data.nc",
        estimate="<results>/experiments/{experiment}/estimate.nc",
    output:
        "<results>/experiments/{experiment}/densities.nc",
    log:
        "<results>/logs/experiments/{experiment}/densities.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/densities.tsv"
    priority: longest_first
    resources:
        mem_mb=memory,
        runtime=minutes(for_study),
    params:
        seed=setting("seed"),
        prior_scale=setting("prior_scale"),
        points=word("points", CONFIG.points.densities),
        code=code("project_densities"),
    shell:
        "python -P -m inregion.stages project_densities --data {input.data:q} --estimate {input.estimate:q}"
        " --experiment={wildcards.experiment} {params:q} --out {output:q} > {log:q} 2>&1"


rule compare_starts:
    """Start the sampler in a corner and inside, for figures 14 and 15."""
    input:
        data="<results>/experiments/{experiment}/data.nc",
        estimate="<results>/experiments/{experiment}/estimate.nc",
    output:
        "<results>/experiments/{experiment}/{prior}/hops.nc",
    log:
        "<results>/logs/experiments/{experiment}/{prior}/hops.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/{prior}/hops.tsv"
    wildcard_constraints:
        prior="uniform|gaussian",  # its walks have no Metropolis step for any other
    priority: longest_first
    resources:
        mem_mb=memory,
        runtime=minutes(for_study),
    params:
        seed=setting("seed"),
        prior_scale=setting("prior_scale", only_if=gaussian),
        points=word("points", CONFIG.points.hops),
        code=code("compare_starts"),
    shell:
        "python -P -m inregion.stages compare_starts --data {input.data:q} --estimate {input.estimate:q}"
        " --experiment={wildcards.experiment} --prior={wildcards.prior}"
        " {params:q} --out {output:q} > {log:q} 2>&1"


rule measure_mixing:
    """Count each sampler's steps for one independent sample, for figure S4."""
    input:
        data="<results>/experiments/{experiment}/data.nc",
        estimate="<results>/experiments/{experiment}/estimate.nc",
    output:
        "<results>/experiments/{experiment}/mixing.nc",
    log:
        "<results>/logs/experiments/{experiment}/mixing.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/mixing.tsv"
    priority: longest_first
    resources:
        mem_mb=memory,
        runtime=minutes(for_study),
    params:
        seed=setting("seed"),
        code=code("measure_mixing"),
    shell:
        "python -P -m inregion.stages measure_mixing --data {input.data:q} --estimate {input.estimate:q}"
        " --experiment={wildcards.experiment} {params:q} --out {output:q} > {log:q} 2>&1"
