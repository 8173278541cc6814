estimate = this_run.stage(layout.ESTIMATE)


rule estimate:
    """Maximise the likelihood."""
    input:
        estimate.input,
    output:
        estimate.output,
    log:
        estimate.log,
    benchmark:
        estimate.benchmark
    priority: estimate.priority
    conda:
        ENVIRONMENT
    resources:
        mem_mb=estimate.mem_mb,
        runtime=estimate.runtime,
    params:
        order=estimate.order,
    shell:
        COMMAND


rule estimates:
    input:
        this_run.files("estimate"),
