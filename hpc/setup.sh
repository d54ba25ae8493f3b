#!/bin/bash
# Install stochship against the cluster's own MPI, and compile the route engine into its cache.
set -euo pipefail
here="$(cd "$(dirname "$0")" && pwd)"
source "$here/site.sh"

"${PYTHON:-python3}" -m venv "$STOCHSHIP_VENV"
# Without the mpich extra, whose library would hide the cluster's.
"$STOCHSHIP_VENV/bin/pip" install --quiet "$here/.."
"$STOCHSHIP_VENV/bin/python" -c "import mpi4py; mpi4py.rc.initialize = False
from mpi4py import MPI; print('mpi4py uses', MPI.Get_library_version().splitlines()[0])"
# Between them these call every kernel. Under srun, each task runs them alone.
warm() { STOCHSHIP_MPI=0 "$STOCHSHIP_VENV/bin/stochship" "$@" >/dev/null; }
warm value C9V3B4
warm solve C9V3B4 --routes alns --time-limit 2
scratch="$(mktemp -d)"
warm generate "$scratch"/large --cargoes 400 --vessels 30
warm solve "$scratch"/large --time-limit 6 --threads 1
rm -r "$scratch"
warm solve V6T3D120
warm levels P4V2D60
echo "Ready. The compiled engine is in $STOCHSHIP_CACHE."
