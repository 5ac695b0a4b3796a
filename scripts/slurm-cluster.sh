#!/usr/bin/env bash
# A private one-node Slurm cluster on loopback, for testing `isotov submit`.
#
#   folder=$(scripts/slurm-cluster.sh start)     # then: export SLURM_CONF=$folder/slurm.conf
#   scripts/slurm-cluster.sh stop "$folder"
#
# It needs Debian's slurmctld, slurmd, slurm-client and munge. The node has one GPU in name only, so that a job can ask
# for one and find none. The partition "waiting" takes jobs and never starts them.
set -euo pipefail
PATH=$PATH:/usr/sbin

stop() {
  local folder=$1 file pid
  [ -f "$folder/slurm.conf" ] || { echo "$folder holds no cluster" >&2; exit 2; }
  SLURM_CONF=$folder/slurm.conf timeout 5 scancel --user="$(id -un)" 2>/dev/null || true
  for file in slurmd slurmctld munged; do
    pid=$(cat "$folder/$file.pid" 2>/dev/null) || continue
    kill "$pid" 2>/dev/null || continue
    for _ in $(seq 50); do
      grep -qs '^State:\s*[^Z[:space:]]' "/proc/$pid/status" || break
      sleep 0.1
    done
  done
  rm -rf "$folder"
}

# The daemons listen on the address of the host's name. Where that is not loopback, they get a name of their own.
on_loopback() {
  if getent ahostsv4 "$(hostname)" | head -n 1 | grep -q '^127\.0\.0\.1 '; then
    "$@"
  else
    unshare --uts sh -c 'hostname localhost && exec "$@"' sh "$@"
  fi
}

start() {
  local folder ports
  folder=$(mktemp -d /tmp/isotov-slurm.XXXXXX)
  chmod 755 "$folder"
  mkdir "$folder/state" "$folder/spool"
  read -ra ports < <(node -e '
    const servers = [0, 1].map(() => require("net").createServer().listen(0, "127.0.0.1"));
    setTimeout(() => { console.log(servers.map((server) => server.address().port).join(" ")); process.exit(); }, 50);')
  cat > "$folder/slurm.conf" <<CONF
ClusterName=isotov
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${ports[0]}
SlurmdPort=${ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdLogFile=$folder/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
ReturnToService=2
GresTypes=gpu
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000 Gres=gpu:1
PartitionName=test Nodes=node Default=YES MaxTime=INFINITE State=UP
PartitionName=other Nodes=node MaxTime=INFINITE State=UP
PartitionName=waiting Nodes=node MaxTime=INFINITE State=DOWN
CONF
  echo "Name=gpu File=/dev/zero" > "$folder/gres.conf"
  export SLURM_CONF=$folder/slurm.conf
  (umask 077 && head -c 128 /dev/urandom > "$folder/munge.key")
  if {
    munged --key-file="$folder/munge.key" --socket="$folder/munge.socket" --pid-file="$folder/munged.pid" \
      --log-file="$folder/munged.log" --seed-file="$folder/munged.seed" &&
      on_loopback slurmctld && on_loopback slurmd -N node
  } </dev/null >"$folder/start.log" 2>&1; then
    for _ in $(seq 100); do
      [ "$(timeout 5 sinfo --noheader --format=%t 2>/dev/null)" = idle ] && { echo "$folder"; return; }
      sleep 0.2
    done
  fi
  tail -n 10 "$folder"/*.log >&2
  stop "$folder"
  exit 3
}

case "${1:-}" in
  start) start ;;
  stop) stop "${2:?name the folder that start printed}" ;;
  *) echo "usage: $0 start | stop FOLDER" >&2; exit 2 ;;
esac
