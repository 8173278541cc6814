# snakemake --profile profiles/slurm; see docs/cluster.md.
executor: slurm
jobs: 100
local-cores: 2 # for figures and the other cheap steps, which stay on the submitting machine
retries: 2 # each with twice the memory and twice the run time
latency-wait: 60
keep-going: true

# Short steps that follow one another share a submission.
groups:
  simulate: fit
  estimate: fit
  closed_forms: fit
  place_ladder: ladder
  find_interior: ladder

# Name your own account and partition here.
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
