# Three priors on the same counts: snakemake sweeps fig08 --cores 2 --configfile config/priors.yaml
outdir: results-priors
target_error: 0.01

experiments:
  qutrit: {dimension: 3, copies_per_outcome: 20, rank: 1, priors: [uniform, bures, jeffreys]}

figures:
  case_b: [qutrit] # figures 8 and 10

sweeps:
  priors: {experiment: qutrit, priors: [uniform, bures, jeffreys]}
