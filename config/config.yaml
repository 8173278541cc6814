# The settings of the paper. README.md in this folder describes every key.
seed: 2019
method: exact # or paper
outdir: results

# Accuracy. One experiment may override any of these.
target_error: 0.0025 # standard error of the credibility
min_steps: 20000 # a level
max_steps: 100000000 # a level
levels: 40

# Each has a random square-root measurement of D^3 outcomes, unless it says otherwise.
experiments:
  # Case A: the region lies inside the state space.
  case_a_d2: {dimension: 2, copies_per_outcome: 500, clear_at: 0.999, priors: [uniform]}
  case_a_d3: {dimension: 3, copies_per_outcome: 500, clear_at: 0.999, priors: [uniform]}
  case_a_d4: {dimension: 4, copies_per_outcome: 500, clear_at: 0.999, priors: [uniform]}
  case_a_d5: {dimension: 5, copies_per_outcome: 500, clear_at: 0.999, priors: [uniform]}

  # Case B: the estimate lies on the boundary, which cuts the region.
  case_b_d2_r1: {dimension: 2, copies_per_outcome: 500, rank: 1, priors: [uniform]}
  case_b_d3_r1: {dimension: 3, copies_per_outcome: 500, rank: 1, priors: [uniform]}
  case_b_d4_r1: {dimension: 4, copies_per_outcome: 500, rank: 1, priors: [uniform]}
  case_b_d4_r3: {dimension: 4, copies_per_outcome: 500, rank: 3, priors: [uniform]}

  # Three and four qubits in a pure state.
  d8: {dimension: 8, copies_per_outcome: 5000, true_rank: 1, priors: [uniform, gaussian]}
  d16: {dimension: 16, copies_per_outcome: 50, true_rank: 1, priors: [uniform, gaussian]}

  # With only 50 copies, no region of credibility 0.999 fits inside the Bloch ball.
  qubit: {dimension: 2, outcomes: 4, copies_per_outcome: 12.5, clear_at: 0.9, prior_scale: 10, priors: [uniform]}

figures:
  case_a: [case_a_d2, case_a_d3, case_a_d4, case_a_d5] # figures 7 and 9
  case_b: [case_b_d2_r1, case_b_d3_r1, case_b_d4_r1, case_b_d4_r3] # figures 8 and 10
  densities: [qubit] # figure 11
  large: [d8, d16] # figures 12 and 13
  hops: [case_b_d4_r1] # figures 14 and 15
  methods: [case_b_d4_r1, d8, d16] # figure S1
  complexity: # figure S4
    [case_a_d2, case_a_d3, case_a_d4, case_a_d5, case_b_d2_r1, case_b_d3_r1, case_b_d4_r1, case_b_d4_r3, d8]

  formats: [pdf, png] # and svg
  width: double # or single

points:
  densities: 1000000
  hops: 10000000
