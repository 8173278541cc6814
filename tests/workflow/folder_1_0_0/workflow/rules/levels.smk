levels = this_run.stage(layout.LEVELS)


rule sample_levels:
    """Run hit-and-run on a batch of levels, each with its own seed."""
    input:
        levels.input,
    output:
        levels.output,
    log:
        levels.log,
    benchmark:
        levels.benchmark
    priority: levels.priority
    conda:
        ENVIRONMENT
    resources:
        mem_mb=levels.mem_mb,
        runtime=levels.runtime,
    params:
        order=levels.order,
    shell:
        COMMAND


rule levels:
    input:
        this_run.files("sample_levels"),
