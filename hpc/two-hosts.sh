#!/bin/bash
# Run a job across two hosts, simulated by network namespaces on this machine. Needs root.
#   hpc/two-hosts.sh stochship solve C30V10B10 --method ph
# It uses the mpiexec on the PATH, from MPICH or Open MPI.
set -euo pipefail
name="stochship-$$"
agent="$(mktemp)"
trap 'ip netns delete "$name-1"; ip netns delete "$name-2"; rm "$agent"' EXIT

ip netns add "$name-1"
ip netns add "$name-2"
ip -n "$name-1" link add wire type veth peer name wire netns "$name-2"
for host in 1 2; do
    ip -n "$name-$host" address add "10.77.0.$host/24" dev wire
    ip -n "$name-$host" link set wire up
    ip -n "$name-$host" link set lo up
done

# It stands in for ssh: agent ADDRESS COMMAND...
cat >"$agent" <<EOF
#!/bin/bash
address="\$1"
shift
exec ip netns exec "$name-\${address##*.}" unshare --uts bash -c "hostname \$address; \$*"
EOF
chmod +x "$agent"

if [[ "$(mpiexec --version)" == *HYDRA* ]]; then
    flags=(-launcher rsh -launcher-exec "$agent" -iface wire -hosts 10.77.0.1,10.77.0.2)
else
    flags=(--allow-run-as-root --bind-to none --mca plm_rsh_agent "$agent" --host 10.77.0.1,10.77.0.2)
fi
"$agent" 10.77.0.1 "$(printf '%q ' mpiexec "${flags[@]}" -n 2 "$@")"
ip -n "$name-2" -statistics link show wire | awk '/RX:/ { getline; print $1, "bytes reached host 2" }'
