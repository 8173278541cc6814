interior = this_run.stage(layout.INTERIOR)


rule find_interior:
    """Find a starting point inside the region of each level."""
    input:
        interior.input,
    output:
        interior.output,
    log:
        interior.log,
    benchmark:
        interior.benchmark
    priority: interior.priority
    conda:
        ENVIRONMENT
    resources:
        mem_mb=interior.mem_mb,
        runtime=interior.runtime,
    params:
        order=interior.order,
    shell:
        COMMAND


rule interiors:
    input:
        this_run.files("find_interior"),
