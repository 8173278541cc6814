# Every figure from small settings: snakemake --cores 2 --configfile config/quick.yaml
outdir: results-quick
target_error: 0.01
levels: 28

experiments:
  case_a_d4: null
  case_a_d5: null
  case_b_d3_r1: null
  case_b_d4_r3: null
  d8: {outcomes: 128}
  d16: null
  qubit: {copies_per_outcome: 50} # with 50 copies in all, the search for Case A takes long

figures:
  complexity: [case_a_d2, case_a_d3, case_b_d2_r1, case_b_d4_r1]

points:
  densities: 200000
  hops: 200000
