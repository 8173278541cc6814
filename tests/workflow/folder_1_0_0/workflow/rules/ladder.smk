ladder = this_run.stage(layout.LADDER)


rule place_ladder:
    """Choose the values of λ at which to sample."""
    input:
        ladder.input,
    output:
        ladder.output,
    log:
        ladder.log,
    benchmark:
        ladder.benchmark
    priority: ladder.priority
    conda:
        ENVIRONMENT
    resources:
        mem_mb=ladder.mem_mb,
        runtime=ladder.runtime,
    params:
        order=ladder.order,
    shell:
        COMMAND


rule ladders:
    input:
        this_run.files("place_ladder"),
