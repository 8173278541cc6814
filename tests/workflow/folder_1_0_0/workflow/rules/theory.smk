theory = this_run.stage(layout.THEORY)


rule closed_forms:
    """Evaluate the ellipsoid, cap and Laplace curves."""
    input:
        theory.input,
    output:
        theory.output,
    log:
        theory.log,
    benchmark:
        theory.benchmark
    priority: theory.priority
    conda:
        ENVIRONMENT
    resources:
        mem_mb=theory.mem_mb,
        runtime=theory.runtime,
    params:
        order=theory.order,
    shell:
        COMMAND


rule theory:
    input:
        this_run.files("closed_forms"),
