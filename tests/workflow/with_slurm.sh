#!/usr/bin/env bash
# Run a command beside a real single-node Slurm, then stop that Slurm.
# Private network and mount namespaces keep it on loopback, and apart from any Slurm of the machine's own.
set -euo pipefail

if [[ $EUID -ne 0 ]]; then
    echo "Slurm's daemons need root. Use a container or a virtual machine, or: sudo make test-slurm" >&2
    exit 1
fi

if [[ ${1-} != --inside ]]; then
    if ! type slurmctld slurmd sbatch munged ip >/dev/null 2>&1; then
        apt-get update --quiet
        DEBIAN_FRONTEND=noninteractive apt-get install --quiet --yes --no-install-recommends \
            slurm-wlm munge iproute2
    fi
    exec unshare --net --mount "$0" --inside "$@"
fi
shift

scratch=$(mktemp -d)
daemons=()
stop() {
    # Only this script's Slurm is reachable from here, so every job in the queue is ours.
    if [[ ${#daemons[@]} -eq 3 ]]; then
        timeout 10 squeue --noheader --format %i | xargs --no-run-if-empty timeout 10 scancel || true
    fi
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$scratch"
}
trap stop EXIT

wait_until() {
    for _ in $(seq 60); do
        if "$@"; then return; fi
        sleep 0.5
    done
    echo "Slurm did not start:" >&2
    tail "$scratch"/*.log >&2
    exit 1
}
node_is_idle() { [[ $(timeout 5 sinfo --noheader --format %t 2>/dev/null) == idle ]]; }

ip link set lo up
ip address add 127.0.0.2/8 dev lo # name look-ups fail on a machine with 127.0.0.1 alone

host=$(hostname --short)
chmod 755 "$scratch"
mkdir "$scratch"/{etc,controller,node}
cat >"$scratch/etc/slurm.conf" <<CONF
ClusterName=inregion
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=test Nodes=ALL Default=YES MaxTime=INFINITE State=UP
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$scratch/munge.socket
MailProg=$(type -P true)

SlurmctldPidFile=$scratch/controller/pid
StateSaveLocation=$scratch/controller
SlurmdPidFile=$scratch/node/pid
SlurmdSpoolDir=$scratch/node

# No control groups and no accounting; finished jobs stay visible to squeue.
JobAcctGatherType=jobacct_gather/none
MinJobAge=3600
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none

ReturnToService=2
SchedulerParameters=batch_sched_delay=0
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
CONF
# Snakemake's job-step plugin drops SLURM_CONF, so the file must be in its default place.
unset SLURM_CONF
mount --bind "$scratch/etc" /etc/slurm

(umask 077 && head --bytes 128 /dev/urandom >"$scratch/munge.key")
munged --foreground --socket "$scratch/munge.socket" --key-file "$scratch/munge.key" \
    --pid-file "$scratch/munge.pid" --seed-file "$scratch/munge.seed" >"$scratch/munged.log" 2>&1 &
daemons+=($!)
wait_until test -S "$scratch/munge.socket"
slurmctld -D >"$scratch/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$scratch/slurmd.log" 2>&1 &
daemons+=($!)
wait_until node_is_idle

"$@"
