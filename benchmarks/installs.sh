#!/usr/bin/env bash
# Install the committed checkout from a wheel and from a git URL, with no MPI, and solve an example.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export STOCHSHIP_CACHE=$scratch/cache
unset PYTHONPATH

python3 -m venv venv
venv/bin/pip wheel --quiet --no-deps --wheel-dir dist "git+file://$checkout"
for source in dist/*.whl "git+file://$checkout"; do
    venv/bin/pip uninstall --quiet --yes stochship 2>/dev/null
    venv/bin/pip install --quiet --no-compile "$source"
    echo "From $source:"
    venv/bin/stochship solve C9V3B4 --report plan.html | grep "^Expected profit .*optimal"
done
if venv/bin/python -c "from mpi4py import MPI" 2>/dev/null; then
    echo "This machine has an MPI library, so the next line does not show that none is needed."
fi
venv/bin/stochship solve C9V3B4 --method ph | grep "^Expected profit .*optimal"
