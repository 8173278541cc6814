# Snakemake reads this profile by itself, on a laptop and on a cluster.
rerun-triggers: [mtime] # the keys inside the results decide what runs, not the records in .snakemake/
ignore-incomplete: true # a file has its final name only when it is whole
nolock: true # the workflow locks outdir itself, in a way that a killed run cannot leave behind
scheduler: greedy # follows the jobs' priorities, and starts no solver
show-failed-logs: true
