#!/bin/bash
# One solve over several nodes. It saves and requeues itself when its time is nearly up.
#   sbatch hpc/solve.sbatch solve CASE --method ph
#   sbatch hpc/solve.sbatch value CASE
#SBATCH --job-name=stochship
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=16
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=2G
#SBATCH --time=02:00:00
#SBATCH --signal=B:USR1@180
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
# Slurm runs a copy of this file, so its neighbours are found from where it was submitted.
source "${STOCHSHIP_HPC:-$SLURM_SUBMIT_DIR/hpc}/job.sh"

run_resumably "${OUT:-runs/$SLURM_JOB_ID}" "$@"
