#!/usr/bin/env bats
# The manual is true.
load helpers

@test "the examples in the README and the man pages print what they show" {
    bash "$POLY_SOURCE/tests/examples" "$POLY_SOURCE/README.md" "$POLY_SOURCE"/man/poly*.[157]
}

@test "the man pages pass mandoc's lint" {
    mandoc -T lint -W warning "$POLY_SOURCE"/man/*.[1357]
}

@test "the programs in libpoly(3) print what it says" {
    "$POLY_SOURCE/tests/programs" "$POLY_SOURCE/man/libpoly.3"
    compile example-1.c
    [ "$(./program)" = 0.888888888889 ]
    compile example-2.c
    printf '%s\t%s\n' 'an L' "$L" bad "$BOW_TIE" U "$U" >in
    try 1 ./program in
    diff out <(printf '%s\n' 'an L: 0.888888888889' 'U: 0.707725887222')
    said 'bad: edges cross at (1 1)'
    sed 2d in | poly-trapezoids | ./program | diff - out
}
