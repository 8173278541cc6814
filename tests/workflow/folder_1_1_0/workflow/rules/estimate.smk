# Step 2: the maximum-likelihood state, and what follows from it without sampling.


rule estimate:
    """Maximise the likelihood."""
    input:
        data="<results>/experiments/{experiment}/data.nc",
    output:
        "<results>/experiments/{experiment}/estimate.nc",
    log:
        "<results>/logs/experiments/{experiment}/estimate.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/estimate.tsv"
    priority: longest_first
    resources:
        mem_mb=memory,
        runtime=minutes(for_fit),
    params:
        code=code("estimate"),
    shell:
        "python -P -m inregion.stages estimate --data {input.data:q}"
        " {params:q} --out {output:q} > {log:q} 2>&1"


rule closed_forms:
    """Evaluate the ellipsoid, cap and Laplace curves."""
    input:
        data="<results>/experiments/{experiment}/data.nc",
        estimate="<results>/experiments/{experiment}/estimate.nc",
    output:
        "<results>/experiments/{experiment}/theory.nc",
    log:
        "<results>/logs/experiments/{experiment}/theory.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/theory.tsv"
    priority: longest_first
    resources:
        mem_mb=memory,
        runtime=minutes(for_fit),
    params:
        code=code("closed_forms"),
    shell:
        "python -P -m inregion.stages closed_forms --data {input.data:q} --estimate {input.estimate:q}"
        " {params:q} --out {output:q} > {log:q} 2>&1"
