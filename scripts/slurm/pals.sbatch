#!/bin/sh
# Put your site's partition, account and time limit here. Each shard fits on all the cores that it is given.
#SBATCH --job-name=palsps
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
exec "$@"
