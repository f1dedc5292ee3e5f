#!/bin/sh
# How the recipes for many machines treat shards that fail. ../machines runs them with real servers.

recipes=$POLY_SOURCE/contrib/shards

setUp() {
    cd "$(mktemp -d "$SHUNIT_TMPDIR/XXXXXX")" || return
    export PARALLEL_HOME="$PWD"
    poly-generate coast 300 >shape
    expected=$(poly-beer shape | twelve_digits)
    assertContains "$expected" 'beer coast-300 0.'
    # Notes each shard, and has shard 2 killed after half a record as often as `kills` has lines.
    mkdir bin
    cat >bin/flaky <<END
#!/bin/sh
case "\$*" in *--shard*poly-shards-* | *--shard*shape*) echo "\$*" >>"$PWD/calls" ;; esac
case "\$*" in *'--shard 2/'*)
    if [ -s "$PWD/kills" ]; then
        sed -i 1d "$PWD/kills"
        poly-beer "\$@" | head -c 30
        kill -KILL \$\$
    fi ;;
esac
PATH="$PATH" exec poly-beer "\$@"
END
    chmod +x bin/flaky
}

twelve_digits() {
    awk '{ printf "%s %s %.12g\n", $1, $2, $3 }'
}

test_a_killed_shard_is_tried_again() {
    echo once >kills
    assertEquals "$expected" "$("$recipes/run-shards" -n 4 work shape "$PWD/bin/flaky" 2>/dev/null | twelve_digits)"
    assertEquals 5 "$(wc -l <calls)"
    assertEquals 5 "$(wc -l <work/jobs.log)"
}

test_a_failed_run_resumes_with_just_the_missing_shard() {
    echo once >kills
    "$recipes/run-shards" -n 4 -r 1 work shape "$PWD/bin/flaky" >out 2>/dev/null
    assertEquals 1 $?
    assertEquals '' "$(cat out)"
    : >calls
    assertEquals "$expected" "$("$recipes/run-shards" -n 4 -r 1 work shape "$PWD/bin/flaky" | twelve_digits)"
    assertEquals 1 "$(wc -l <calls)"
    "$recipes/run-shards" -n 5 work shape "$PWD/bin/flaky" 2>err
    assertEquals 2 $?
    assertContains "$(cat err)" 'another run'
}

test_a_rejected_shape_is_reported_once_and_not_retried() {
    printf 'POLYGON((0 0,2 2,2 0,0 2))\nPOLYGON((0 0,1 0,0 1))\n' >shapes
    "$recipes/run-shards" -n 3 work shapes "$PWD/bin/flaky" >out 2>/dev/null
    assertEquals 1 $?
    assertEquals 'error 1,beer 2' "$(cut -d ' ' -f 1,2 out | paste -sd ,)"
    assertEquals 3 "$(wc -l <calls)"
}

test_a_damaged_file_gives_its_good_shapes_and_fails() {
    printf '{"type":"FeatureCollection","features":[{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1]]]},' >cut.json
    "$recipes/run-shards" -n 2 -r 1 work cut.json poly-beer >out 2>err
    assertEquals 1 $?
    assertEquals 'error -,beer 1' "$(cut -d ' ' -f 1,2 out | paste -sd ,)"
    assertContains "$(cat err)" 'JSON is cut off'
}

test_options_reach_the_command_as_they_were_typed() {
    name="it's {} {#} \$(echo x) \\n *"
    printf '%s\twkt\nA\tPOLYGON((0 0,1 0,0 1))\n' "$name" >table
    assertEquals 'beer A 1 0' "$("$recipes/run-shards" -n 2 work table poly-beer --id "$name")"
}

test_the_slurm_script_saves_only_a_finished_shard() {
    export SLURM_ARRAY_TASK_ID=1
    { cat shape; echo 'poly 9'; } >damaged
    printf '#!/bin/sh\necho "error a poly-beer out of memory"; exit 1\n' >bin/starved
    printf '#!/bin/sh\npoly-beer "$@"; exit 1\n' >bin/silent
    chmod +x bin/*
    for run in 'damaged poly-beer' 'missing poly-beer' 'shape bin/starved' 'shape bin/silent'; do
        # shellcheck disable=SC2086 # a file and a command
        "$recipes/slurm-array" 2 work $run 2>/dev/null
        assertNotEquals "$run" 0 $?
        assertEquals "$run" '' "$(ls work)"
    done
    echo 'POLYGON((0 0,2 2,2 0,0 2))' >invalid
    "$recipes/slurm-array" 2 work invalid poly-beer 2>/dev/null
    assertEquals '0 1.shard' "$? $(ls work)"
}

# shellcheck disable=SC1091 # it is on the PATH
. shunit2
