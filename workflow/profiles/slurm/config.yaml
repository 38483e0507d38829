# ringdike run --profile slurm. The rules ask for their own memory and time.
executor: slurm
jobs: 200  # the most jobs in the queue at once
retries: 2  # each retry asks for twice the memory and time
latency-wait: 60  # seconds for a job's files to appear on a shared file system
slurm-init-seconds-before-status-checks: 10
slurm-pass-command-as-script: true
# slurm-status-command: squeue  # where Slurm keeps no accounts
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
