#!/bin/sh
# The recipes for GNU parallel, on two hosts. Each host is an sshd of our own on the loopback address,
# with a home folder of its own. The host `frail` can be lost in the middle of a job.

# shellcheck source=tests/machines/common.sh
. "$POLY_SOURCE/tests/machines/common.sh"

# start_host NAME
start_host() {
    port=$(free_port)
    mkdir -p "$1/home" "$1/bin"
    cat >"$1/login" <<END
#!/bin/sh
export HOME="$PWD/$1/home" PATH="$PWD/$1/bin:$PATH" LD_LIBRARY_PATH="$LD_LIBRARY_PATH" SHELL=/bin/bash
cd && exec bash -c "\$SSH_ORIGINAL_COMMAND"
END
    cat >"$1/sshd_config" <<END
ListenAddress 127.0.0.1:$port
HostKey $PWD/key
AuthorizedKeysFile $PWD/key.pub
AuthenticationMethods publickey
PidFile $PWD/$1/pid
StrictModes no
ForceCommand sh $PWD/$1/login
END
    cat >>ssh_config <<END
Host $1
    HostName 127.0.0.1
    Port $port
    IdentityFile $PWD/key
    HostKeyAlias loopback
    UserKnownHostsFile $PWD/known_hosts
    BatchMode yes
END
    echo "1/ssh -F $PWD/ssh_config $1" >>hosts
    /usr/sbin/sshd -f "$PWD/$1/sshd_config"
    running="$running $1"
    assertTrue "$1 does not answer" "eventually ssh -F ssh_config $1 true"
}

# The second job on `frail` writes half a record. Then the server and the job's connection are killed.
lose_frail_half_way() {
    cat >frail/bin/poly-beer <<END
#!/bin/sh
[ -e "$PWD/frail/has_worked" ] || { : >"$PWD/frail/has_worked"; exec "$(command -v poly-beer)" "\$@"; }
"$(command -v poly-beer)" "\$@" | head -c 30
: >"$PWD/frail/is_lost"
server=\$(cat "$PWD/frail/pid")
kill -KILL \$(pgrep -P "\$server") "\$server" 0
END
    chmod +x frail/bin/poly-beer
}

setUp() {
    cd "$(mktemp -d "$SHUNIT_TMPDIR/XXXXXX")" || return
    export PARALLEL_HOME="$PWD"
    # An sshd that root starts wants this empty folder, which its service would make.
    [ "$(id -u)" -ne 0 ] || mkdir -p /run/sshd
    ssh-keygen -q -t ed25519 -N '' -f key
    echo "loopback $(cat key.pub)" >known_hosts
    start_host sturdy
    start_host frail
}

tearDown() {
    for host in $running; do
        [ -e "$host/is_lost" ] || kill "$(cat "$host/pid")"
    done
    running=
}

# finished_on HOST: how many shards it finished.
finished_on() {
    awk -F '\t' -v host="$1" '$2 ~ host "$" && $7 == 0 { n++ } END { print n + 0 }' work/jobs.log
}

run_shards() {
    poly-generate coast 300 >shape
    "$POLY_SOURCE/contrib/shards/run-shards" -n 8 -S hosts work shape poly-beer >out 2>err
    assertEquals "$(cat err)" 0 $?
    assertContains "$(cat out)" 'beer coast-300 0.'
    assertEquals "$(poly-beer shape | twelve_digits)" "$(twelve_digits <out)"
}

test_shards_go_to_both_hosts_and_leave_nothing_there() {
    run_shards
    assertNotEquals 0 "$(finished_on sturdy)"
    assertNotEquals 0 "$(finished_on frail)"
    assertEquals '' "$(find sturdy/home frail/home -name 'poly-shards-*')"
}

test_shards_survive_the_loss_of_a_host() {
    lose_frail_half_way
    run_shards
    assertTrue 'the host was not lost' '[ -e frail/is_lost ]'
    assertEquals '7 1' "$(finished_on sturdy) $(finished_on frail)"
}

# 4,000 plans of the sample's 22 precincts, in turn as a bare list, with no name, and as a sample.
write_chain() {
    awk 'BEGIN {
        srand(1)
        print "{\"meta\":{}}"
        for (plan = 1; plan <= 4000; plan++) {
            district[int(22 * rand())] = int(3 * rand())
            list = district[0] + 0
            for (unit = 1; unit < 22; unit++) list = list "," district[unit] + 0
            if (plan % 3 == 0) printf "[%s]\n", list
            if (plan % 3 == 1) printf "{\"assignment\":[%s]}\n", list
            if (plan % 3 == 2) printf "{\"assignment\":[%s],\"sample\":%d}\n", list, 10000 + plan
        } }'
}

# Runs the lines of contrib/README.md as they stand.
share_chain() {
    cp "$POLY_SOURCE/contrib/samples/precincts.zip" .
    # shellcheck disable=SC2016 # Markdown's backquotes
    sed -n '/^```bash/,/^```$/p' "$POLY_SOURCE/contrib/README.md" | sed '1d; $d' >lines
    bash lines 2>err
}

test_a_shared_chain_survives_the_loss_of_a_host() {
    lose_frail_half_way
    write_chain | gzip >chain.jsonl
    share_chain
    status=$?
    assertEquals "$(tail -n 5 err)" 0 $status
    assertTrue 'the host was not lost' '[ -e frail/is_lost ]'
    poly-dissolve --distinct --plans chain.jsonl units.poly 2>/dev/null | poly-beer | poly-beer --csv >expected
    assertTrue 'the table is too short' "[ $(wc -l <expected) -gt 11000 ]"
    assertEquals '' "$(cmp expected scores.csv 2>&1)"
}

test_a_chain_that_is_not_json_lines_is_not_shared() {
    for fault in '701s/,.*/,/' '501s/.*/Running chain/' 's/[^0-9,]//g'; do
        write_chain | sed "$fault" >chain.jsonl
        share_chain
        assertNotEquals "$fault" 0 $?
        assertFalse "$fault" '[ -e scores.csv ]'
    done
}

# shellcheck disable=SC1091 # it is on the PATH
. shunit2
