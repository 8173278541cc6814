# Two example sweeps: snakemake sweeps --cores 2 --configfile config/sweep.yaml
experiments:
  qutrit: {dimension: 3, copies_per_outcome: 500, true_rank: 1}

sweeps:
  copies: {experiment: qutrit, copies_per_outcome: [10, 100, 1000, 10000, 100000], repeats: 2}
  seeds: {experiment: qutrit, seed: [1, 2, 3, 4, 5]}
