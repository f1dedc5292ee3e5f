#!/bin/sh
# slurm-array under a Slurm of our own, whose one node is this machine. It needs no root.

# shellcheck source=tests/machines/common.sh
. "$POLY_SOURCE/tests/machines/common.sh"

node_is_idle() {
    [ "$(sinfo --noheader --format %t)" = idle ]
}

oneTimeSetUp() {
    cluster=$SHUNIT_TMPDIR/cluster
    mkdir -p "$cluster/state" "$cluster/spool"
    export SLURM_CONF="$cluster/slurm.conf"
    cat >"$SLURM_CONF" <<END
ClusterName=libpoly
SlurmctldHost=$(hostname -s)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$cluster/munge
StateSaveLocation=$cluster/state
SlurmdSpoolDir=$cluster/spool
SlurmctldPidFile=$cluster/slurmctld.pid
SlurmdPidFile=$cluster/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName=$(hostname -s) CPUs=2
PartitionName=all Nodes=ALL Default=YES
END
    /usr/sbin/mungekey --keyfile "$cluster/key"
    /usr/sbin/munged --foreground --force --key-file "$cluster/key" --socket "$cluster/munge" \
        --pid-file "$cluster/munged.pid" --seed-file "$cluster/seed" >"$cluster/log" 2>&1 &
    servers=$!
    eventually test -S "$cluster/munge"
    for server in slurmctld slurmd; do
        "/usr/sbin/$server" -D >>"$cluster/log" 2>&1 &
        servers="$! $servers"
    done
    eventually node_is_idle || { cat "$cluster/log"; return 1; }
}

oneTimeTearDown() {
    for server in $servers; do
        kill "$server"
        wait "$server"
    done
    servers=
}

setUp() {
    cd "$(mktemp -d "$SHUNIT_TMPDIR/XXXXXX")" || return
    cp "$POLY_SOURCE/contrib/shards/slurm-array" .
    poly-generate coast 300 >shapes.geojson
    # This poly-beer notes each shard. While the file `stall` is there, shard 2 stops after half a record.
    mkdir bin
    cat >bin/poly-beer <<END
#!/bin/sh
case "\$*" in *--shard*) echo "\$*" >>calls ;; esac
case "\$*" in *'--shard 2/'*)
    if [ -e stall ]; then
        "$(command -v poly-beer)" "\$@" | head -c 30
        mv stall stalled
        sleep 600
    fi ;;
esac
exec "$(command -v poly-beer)" "\$@"
END
    chmod +x bin/poly-beer
}

# Runs the two lines at the top of slurm-array, with 4 shards for 64. It sets `job` and `merge`.
submit() {
    sed -n 's/^#   //p' slurm-array | sed 's/64/4/g' >lines
    # shellcheck disable=SC2016 # the inner shell expands it
    PATH=$PWD/bin:$PATH sh -c '. ./lines && echo "$job"' >submitted
    job=$(tail -n 1 submitted)
    merge=$(awk 'NR == 1 { print $NF }' submitted)
}

# has_ended JOB
has_ended() {
    queue=$(squeue --noheader --jobs "$1") && [ -z "$queue" ]
}

assert_merged() {
    assertTrue 'the merge did not run' "eventually has_ended $merge"
    assertContains "$(cat results)" 'beer coast-300 0.'
    assertEquals "$(poly-beer shapes.geojson | twelve_digits)" "$(twelve_digits <results)"
}

test_slurm_runs_each_shard_once_and_then_merges() {
    submit
    assert_merged
    assertEquals 4 "$(wc -l <calls)"
}

test_a_cancelled_shard_holds_back_the_merge_until_the_array_is_submitted_again() {
    : >stall
    submit
    eventually test -e stalled
    scancel "${job}_2"
    eventually has_ended "$job"
    assertEquals '1.shard 3.shard 4.shard' "$(cd out && echo *)"
    assertFalse 'an incomplete run was merged' '[ -e results ]'
    assertTrue 'the merge still waits' "eventually has_ended $merge"
    : >calls
    submit
    assert_merged
    assertEquals '--jobs 1 --shard 2/4 -- shapes.geojson' "$(cat calls)"
}

# shellcheck disable=SC1091 # it is on the PATH
. shunit2
