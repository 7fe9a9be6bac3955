#!/bin/bash
# Runs a small study through the shipped template on a real one-node Slurm, which it starts on the
# loopback address and stops again. Run it as root, with mobimpute installed, after:
#   apt-get install slurmctld slurmd slurm-client munge r-cran-future.batchtools
set -euo pipefail

tools=$(cd "$(dirname "$0")" && pwd)
for program in munged mungekey slurmctld slurmd sbatch; do
  command -v "$program" >/dev/null || { echo "$program is missing: see the top of $0" >&2; exit 1; }
done
[ "$(id -u)" = 0 ] || { echo "slurmd must run as root" >&2; exit 1; }
# Slurm listens on the address of the host's name.
node=$(hostname -s)
getent ahostsv4 "$(hostname)" | head -n 1 | grep -q '^127\.' ||
  { echo "$(hostname) is not a loopback name, so Slurm would be open to the network" >&2; exit 1; }

work=$(mktemp -d)
chmod 755 "$work"
daemons=()
finish() {
  status=$?
  [ $status = 0 ] || tail -n 15 "$work"/*.log >&2
  for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
    kill "${daemons[i]}" 2>/dev/null && wait "${daemons[i]}" || true
  done
  rm -rf "$work"
  exit $status
}
trap finish EXIT
start() {
  "$@" >"$work/$1.log" 2>&1 &
  daemons+=($!)
}
await() {
  for _ in $(seq 60); do "$@" && return; sleep 0.5; done
  echo "gave up waiting for: $*" >&2
  return 1
}
node_is_idle() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }

mkdir "$work/state" "$work/spool"
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=mobimpute
SlurmctldHost=$node(127.0.0.1)
SlurmctldPort=${SLURM_TEST_PORT:-16817}
SlurmdPort=$((${SLURM_TEST_PORT:-16817} + 1))
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=$node NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=test Nodes=$node Default=YES State=UP
CONF

mungekey --create --keyfile="$work/munge.key"
start munged --foreground --key-file="$work/munge.key" --socket="$work/munge.socket" \
  --pid-file="$work/munge.pid" --seed-file="$work/munge.seed"
await test -S "$work/munge.socket"
start slurmctld -D
start slurmd -D -N "$node"
await node_is_idle
sinfo --version

cd "$work"
Rscript "$tools/slurm.R"
