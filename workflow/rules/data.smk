# Step 1: the counts of each experiment, with the measurement that gave them.
MEASURED = [name for name, keys in EXPERIMENTS.items() if keys.data]
SIMULATED = [name for name, keys in EXPERIMENTS.items() if not keys.data]


rule simulate:
    """Draw a measurement, a true state and counts."""
    input:
        unpack(design_files),
    output:
        "<results>/experiments/{experiment}/data.nc",
    log:
        "<results>/logs/experiments/{experiment}/data.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/data.tsv"
    wildcard_constraints:
        experiment=any_of(SIMULATED),
    priority: longest_first
    resources:
        mem_mb=memory,
        runtime=minutes(for_fit),
    params:
        simulation_seed=setting("simulation_seed"),
        simulation_name=setting("simulation_name"),
        dimension=setting("dimension"),
        outcomes=setting("outcomes"),
        copies_per_outcome=setting("copies_per_outcome"),
        measurement=setting("measurement"),
        state=setting("state"),
        white_noise=setting("white_noise"),
        true_rank=setting("true_rank"),
        rank=setting("rank"),
        clear_at=setting("clear_at"),
        dims=setting("dims"),
        code=code("simulate"),
    shell:
        "python -P -m inregion.stages simulate --design {input.design:q} --experiment={wildcards.experiment}"
        " {params:q} --out {output:q} > {log:q} 2>&1"


rule read_counts:
    """Read a laboratory's file, with the `conf`, `calibration` and `alphabet` that the experiment may name."""
    input:
        unpack(count_files),
    output:
        "<results>/experiments/{experiment}/data.nc",
    log:
        "<results>/logs/experiments/{experiment}/data.log",
    benchmark:
        "<results>/benchmarks/experiments/{experiment}/data.tsv"
    wildcard_constraints:
        experiment=any_of(MEASURED),
    priority: longest_first
    localrule: True
    params:
        circular=setting("circular"),
        columns=setting("columns"),
        pool=setting("pool"),
        ignore=setting("ignore"),
        plates=setting("plates"),
        bit_order=setting("bit_order"),
        qubits=setting("qubits"),
        alphabet=setting("alphabet", only_if=lambda wildcards: not count_files(wildcards)["alphabet"]),
        labels=setting("labels"),
        shots=setting("shots"),
        calibration_shots=setting("calibration_shots"),
        mean_of=setting("mean_of"),
        at=setting("at"),
        dims=setting("dims"),
        process=process,
        lossy=setting("lossy"),
        code=code("read_counts"),
    shell:
        "python -P -m inregion.stages read_counts --data {input.data:q} --conf {input.conf:q}"
        " --calibration {input.calibration:q} --alphabet {input.alphabet:q} --experiment={wildcards.experiment}"
        " {params:q} --out {output:q} > {log:q} 2>&1"
