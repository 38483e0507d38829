# Snakemake reads this for every run, on a laptop and on a cluster.
keep-going: true  # a section that fails does not stop the others
scheduler: greedy  # the default solves an integer program for each choice of jobs
rerun-incomplete: true  # after a kill, the same command goes on
