# shellcheck shell=sh
# What the tests with real servers share.

free_port() {
    python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'
}

# eventually COMMAND...: tries it until it succeeds, and fails after two minutes.
eventually() {
    deadline=$(($(date +%s) + 120))
    until "$@" >/dev/null 2>&1; do
        [ "$(date +%s)" -lt "$deadline" ] || return 1
        sleep 0.2
    done
}

twelve_digits() {
    awk '{ printf "%s %s %.12g\n", $1, $2, $3 }'
}
