#!/bin/sh
# The experiments' Makefile, copied as a user would, at sizes that say nothing about speed.

setUp() {
    cd "$(mktemp -d "$SHUNIT_TMPDIR/XXXXXX")" || return
    cp "$POLY_SOURCE/contrib/experiments/Makefile" .
}

small() {
    make -s REPEATS=1 beer.sizes='30 60' vispairs.sizes='30 60' l1sum.sizes='30 60' l1.sizes='30 60' l2.sizes='30 60' "$@"
}

test_all_five_rows_are_made_in_parallel() {
    small -j 4 >table
    assertEquals 0 $?
    assertEquals 'row beer vispairs l1sum l1 l2' "$(awk '{ print $1 }' table | xargs)"
    assertTrue 'xmllint --noout results/beer.svg results/l2.svg'
    assertTrue 'nothing is left to do' 'small -q results/table.txt'
}

test_the_fit_finds_a_known_exponent() {
    mkdir results
    for size in 4 16 64; do
        touch -d '1 hour ago' results/l1-$size.input
        awk -v size=$size 'BEGIN { print size, size ^ 1.5 / 100 }' >results/l1-$size.time
    done
    assertEquals 'l1 1 1.50' "$(make -s ROWS=l1 l1.sizes='4 16 64' | tail -n 1 | xargs)"
}

test_an_interrupted_run_leaves_no_half_file_and_resumes() {
    setsid -w make -s ROWS=l1 l1.sizes='30 60' l1.input='{ echo poly 1; kill -KILL 0; }' >/dev/null 2>&1
    assertNotEquals 0 $?
    assertFalse '[ -e results/l1-30.input ]'
    assertEquals l1 "$(small ROWS=l1 | awk 'NR == 2 { print $1 }')"
}

# shellcheck disable=SC1091 # it is on the PATH
. shunit2
