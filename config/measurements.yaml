# Three measurements of one two-qubit state: snakemake sweeps fig08 --cores 2 --configfile config/measurements.yaml
outdir: results-measurements

experiments:
  # Each has 7,200 copies in all, over 16, 20 and 36 outcomes.
  sic: {dimension: 4, measurement: sic, copies_per_outcome: 450, state: Bell, white_noise: 0.02}
  mub: {dimension: 4, measurement: mub, copies_per_outcome: 360, state: Bell, white_noise: 0.02}
  pauli: {dimension: 4, measurement: pauli, copies_per_outcome: 200, state: Bell, white_noise: 0.02}

figures:
  case_b: [sic, mub, pauli] # figures 8 and 10

sweeps:
  # Here the copies per outcome stay the same, so N grows with the outcomes.
  measurements: {experiment: sic, measurement: [sic, mub, pauli], repeats: 3}
