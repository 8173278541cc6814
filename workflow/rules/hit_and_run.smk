# Step 3: the regions. Each value of lambda is a level, whose region is sampled by itself.


rule place_ladder:
    """Choose the levels, from pilot runs on the posterior and the prior."""
    input:
        unpack(prior_file),
        data="<results>/experiments/{experiment}/data.nc",
        estimate="<results>/experiments/{experiment}/estimate.nc",
    output:
        "<results>/experiments/{experiment}/{prior}/ladder.nc",
    log:
        "<results>/logs/experiments/{experiment}/{prior}/ladder.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/{prior}/ladder.tsv"
    priority: longest_first
    resources:
        mem_mb=memory,
        runtime=minutes(for_fit),
    params:
        seed=setting("seed"),
        levels=setting("levels"),
        prior_scale=setting("prior_scale", only_if=gaussian),
        code=code("place_ladder"),
    shell:
        "python -P -m inregion.stages place_ladder --data {input.data:q} --estimate {input.estimate:q}"
        " --log_prior {input.log_prior:q}"
        " --experiment={wildcards.experiment} --prior={wildcards.prior}"
        " {params:q} --out {output:q} > {log:q} 2>&1"


rule find_interior:
    """Find a starting point inside the region of each level."""
    input:
        unpack(prior_file),
        data="<results>/experiments/{experiment}/data.nc",
        estimate="<results>/experiments/{experiment}/estimate.nc",
        ladder="<results>/experiments/{experiment}/{prior}/ladder.nc",
    output:
        "<results>/experiments/{experiment}/{prior}/interior.nc",
    log:
        "<results>/logs/experiments/{experiment}/{prior}/interior.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/{prior}/interior.tsv"
    priority: longest_first
    resources:
        mem_mb=memory,
        runtime=minutes(for_fit),
    params:
        seed=setting("seed"),
        prior_scale=setting("prior_scale", only_if=gaussian),
        code=code("find_interior"),
    shell:
        "python -P -m inregion.stages find_interior --data {input.data:q} --estimate {input.estimate:q}"
        " --log_prior {input.log_prior:q}"
        " --ladder {input.ladder:q} --experiment={wildcards.experiment} --prior={wildcards.prior}"
        " {params:q} --out {output:q} > {log:q} 2>&1"


rule sample_levels:
    """Run hit-and-run on a batch of levels, each with its own seed. `paper` takes just min_steps."""
    input:
        unpack(prior_file),
        data="<results>/experiments/{experiment}/data.nc",
        estimate="<results>/experiments/{experiment}/estimate.nc",
        ladder="<results>/experiments/{experiment}/{prior}/ladder.nc",
        interior="<results>/experiments/{experiment}/{prior}/interior.nc",
    output:
        "<results>/experiments/{experiment}/{prior}{method_folder}/levels/{batch}.nc",
    log:
        "<results>/logs/experiments/{experiment}/{prior}{method_folder}/levels/{batch}.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/{prior}{method_folder}/levels/{batch}.tsv"
    wildcard_constraints:
        batch=r"\d+of\d+",
    priority: longest_first
    resources:
        mem_mb=memory,
        runtime=minutes(for_batch),
    params:
        method=method,
        seed=setting("seed"),
        levels=setting("levels"),
        prior_scale=setting("prior_scale", only_if=gaussian),
        min_steps=setting("min_steps"),
        max_steps=setting("max_steps", only_if=exact),
        target_error=setting("target_error", only_if=exact),
        code=code("sample_levels"),
    shell:
        "python -P -m inregion.stages sample_levels --data {input.data:q} --estimate {input.estimate:q}"
        " --log_prior {input.log_prior:q}"
        " --ladder {input.ladder:q} --interior {input.interior:q} --experiment={wildcards.experiment}"
        " --prior={wildcards.prior} --batch={wildcards.batch} {params:q} --out {output:q} > {log:q} 2>&1"


rule integrate:
    """Integrate the lemma over the levels, where the paper takes Euler steps: size and credibility."""
    input:
        unpack(prior_file),
        data="<results>/experiments/{experiment}/data.nc",
        estimate="<results>/experiments/{experiment}/estimate.nc",
        ladder="<results>/experiments/{experiment}/{prior}/ladder.nc",
        levels=lambda wildcards: expand(
            "<results>/experiments/{{experiment}}/{{prior}}{{method_folder}}/levels/{batch}.nc",
            batch=batches(wildcards),
        ),
    output:
        "<results>/experiments/{experiment}/{prior}{method_folder}/region.nc",
    log:
        "<results>/logs/experiments/{experiment}/{prior}{method_folder}/region.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/{prior}{method_folder}/region.tsv"
    priority: longest_first
    localrule: True
    params:
        method=method,
        seed=setting("seed"),
        levels=setting("levels"),
        prior_scale=setting("prior_scale", only_if=gaussian),
        min_steps=setting("min_steps"),
        max_steps=setting("max_steps"),
        target_error=setting("target_error"),
        code=code("integrate"),
    shell:
        "python -P -m inregion.stages integrate --data {input.data:q} --estimate {input.estimate:q}"
        " --log_prior {input.log_prior:q}"
        " --ladder {input.ladder:q} --levels {input.levels:q} --experiment={wildcards.experiment}"
        " --prior={wildcards.prior} {params:q} --out {output:q} > {log:q} 2>&1"
