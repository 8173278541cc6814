for figure in this_run.plan.figures:
    pdf, png = map(this_run.stage, figure.job.outputs)

    rule:
        name:
            figure.target
        input:
            pdf.input,
        output:
            pdf.output,
            report(
                png.output,
                caption=f"../report/{figure.caption}.rst",
                category=figure.category,
                labels={"figure": figure.title},
            ),
        log:
            pdf.log,
        benchmark:
            pdf.benchmark
        localrule: True
        conda:
            ENVIRONMENT
        resources:
            mem_mb=pdf.mem_mb,
            runtime=pdf.runtime,
        params:
            order=pdf.order,
        shell:
            COMMAND


summary = this_run.stage(layout.SUMMARY)


rule summary:
    """Tabulate every region."""
    input:
        summary.input,
    output:
        summary.output,
    log:
        summary.log,
    benchmark:
        summary.benchmark
    priority: summary.priority
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=summary.mem_mb,
        runtime=summary.runtime,
    params:
        order=summary.order,
    shell:
        COMMAND


rule figures:
    input:
        this_run.files("draw"),


rule schematics:
    input:
        this_run.figures("Schematics"),


rule sweeps:
    input:
        this_run.figures("Sweeps"),
