#!/bin/bash
# Many independent solves: task N runs line N of a file, such as "solve cases/north --seed 3".
#   sbatch --array=1-$(wc -l < runs.txt) hpc/array.sbatch runs.txt
#SBATCH --job-name=stochship-array
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=2
#SBATCH --mem-per-cpu=2G
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
source "${STOCHSHIP_HPC:-$SLURM_SUBMIT_DIR/hpc}/job.sh"

# xargs splits the line as a shell would, quotes included, and runs none of it.
mapfile -d '' arguments < <(sed -n "${SLURM_ARRAY_TASK_ID}p" "$1" | xargs -r printf '%s\0')
if ((${#arguments[@]} == 0)); then
    echo "Line $SLURM_ARRAY_TASK_ID of $1 is empty or missing." >&2
    exit 2
fi
run_resumably "${OUT:-runs/$SLURM_ARRAY_JOB_ID}/$SLURM_ARRAY_TASK_ID" "${arguments[@]}"
