# Bash completion for the poly-* commands. Each command's --help names its options and their values.
# shellcheck shell=bash

_libpoly() {
    local command=$1 word=$2 previous=$3 help choices=
    [[ $previous != --csv || $word == = ]] || previous= # its value is optional, and needs the sign
    # Bash breaks --option=value at the sign.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    COMPREPLY=()
    help=$("$command" --help 2>/dev/null)
    # Values that are spelt in lower case there are the choices.
    [[ $previous != --* ]] || choices=$(sed -n "s/^  ${previous//[^a-z-]/}=\([a-z][a-z|]*\).*/\1/p" <<<"$help" | tr '|' ' ')
    if [[ -n $choices ]]; then
        :
    elif [[ $word == -* ]]; then
        choices=$(sed -n 's/^  \(--[a-z0-9-]*\).*/\1/p' <<<"$help" | uniq)
    elif [[ $command == *poly-generate && $COMP_CWORD == 1 ]]; then
        choices="points $("$command" --list 2>/dev/null)"
    else
        return 0
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _libpoly poly-triangulate poly-diagonals poly-trapezoids poly-beer poly-l1 \
    poly-l2 poly-vispairs poly-project poly-svg poly-generate poly-dissolve poly-geojson poly-path \
    poly-longest poly-isovist
