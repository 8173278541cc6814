data = this_run.stage(layout.DATA)


rule simulate:
    """Draw a measurement, a true state and counts."""
    input:
        data.input,
    output:
        data.output,
    log:
        data.log,
    benchmark:
        data.benchmark
    wildcard_constraints:
        experiment=this_run.experiments(measured=False),
    priority: data.priority
    conda:
        ENVIRONMENT
    resources:
        mem_mb=data.mem_mb,
        runtime=data.runtime,
    params:
        order=data.order,
    shell:
        COMMAND


rule read_counts:
    """Read a laboratory's file."""
    input:
        data.input,
    output:
        data.output,
    log:
        data.log,
    benchmark:
        data.benchmark
    wildcard_constraints:
        experiment=this_run.experiments(measured=True),
    priority: data.priority
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=data.mem_mb,
        runtime=data.runtime,
    params:
        order=data.order,
    shell:
        COMMAND


rule data:
    input:
        this_run.files("simulate", "read_counts"),
