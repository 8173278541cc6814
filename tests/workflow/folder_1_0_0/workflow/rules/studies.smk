densities = this_run.stage(layout.DENSITIES)
hops = this_run.stage(layout.HOPS)


rule project_densities:
    """Sample a qubit's region under both priors, for figure 11."""
    input:
        densities.input,
    output:
        densities.output,
    log:
        densities.log,
    benchmark:
        densities.benchmark
    priority: densities.priority
    conda:
        ENVIRONMENT
    resources:
        mem_mb=densities.mem_mb,
        runtime=densities.runtime,
    params:
        order=densities.order,
    shell:
        COMMAND


rule compare_starts:
    """Start the paper's sampler in a corner and inside, for figures 14 and 15."""
    input:
        hops.input,
    output:
        hops.output,
    log:
        hops.log,
    benchmark:
        hops.benchmark
    priority: hops.priority
    conda:
        ENVIRONMENT
    resources:
        mem_mb=hops.mem_mb,
        runtime=hops.runtime,
    params:
        order=hops.order,
    shell:
        COMMAND


rule densities:
    input:
        this_run.files("project_densities"),


rule hops:
    input:
        this_run.files("compare_starts"),
