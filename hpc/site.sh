# What is particular to your cluster. Edit this file once: setup.sh and every job read it.

# module load python/3.11 openmpi/4.1

# Both must be on a file system that every node sees.
export STOCHSHIP_VENV="${STOCHSHIP_VENV:-$HOME/stochship-venv}"
export STOCHSHIP_CACHE="${STOCHSHIP_CACHE:-$HOME/.cache/stochship}"

# How to start the ranks. `srun --mpi=list` shows the choices: pmix suits Open MPI, pmi2 MPICH.
LAUNCH="${LAUNCH:-srun --mpi=pmix}"
