# Snakemake reads this profile by itself, on a laptop and on a cluster.
rerun-incomplete: true # after a kill, the same command goes on
nolock: true # the workflow locks outdir itself, in a way that a killed run cannot leave behind
scheduler: greedy # follows the jobs' priorities, and starts no solver
show-failed-logs: true
