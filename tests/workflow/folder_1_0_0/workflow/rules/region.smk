region = this_run.stage(layout.REGION)


rule integrate:
    """Integrate the lemma: size, credibility and their errors."""
    input:
        region.input,
    output:
        region.output,
    log:
        region.log,
    benchmark:
        region.benchmark
    priority: region.priority
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=region.mem_mb,
        runtime=region.runtime,
    params:
        order=region.order,
    shell:
        COMMAND


rule regions:
    input:
        this_run.files("integrate"),
