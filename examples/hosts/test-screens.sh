#!/bin/sh
# Screen tests for screen.c. Results go to ./screens; --accept makes them the expected pictures.
# PANEL, CC and PYTHON name the programs, and PYTHON needs pyserial.
set -eu
here=$(dirname "$0")
panel=${PANEL:-panel}
module="--dialect dwin-hmi --size 320x240"
mkdir -p screens
rm -f screens/*.png

fail() {
    echo "FAILED: $1" >&2
    exit 1
}

"${CC:-cc}" -std=c99 -Wall -Wextra -o screens/host "$here/host.c" "$here/screen.c"

# Without a port: the firmware's bytes are replayed.
for celsius in 79 80; do
    screens/host $celsius >screens/$celsius.bin
    "$panel" replay screens/$celsius.bin $module --strict --json --png screens/$celsius.png >screens/$celsius.json
    if [ "${1:-}" = --accept ]; then cp screens/$celsius.png "$here/expected/"; fi
    cmp screens/$celsius.png "$here/expected/$celsius.png" || fail "screens/$celsius.png is not as expected"
done
grep -q 'TOO HOT' screens/80.json || fail "no warning at 80 degrees"

# With a port: the host also reads replies.
live() {
    name=$1
    shift
    rm -rf screens/state screens/port
    "$panel" run $module --backend none --pty screens/port --state screens/state --png "screens/$name.png" &
    server=$!
    trap 'kill $server' EXIT
    until [ -e screens/port ]; do
        kill -0 $server || fail "panel did not start"
        sleep 0.1
    done
    "$@" 80 screens/port
    trap - EXIT
    kill $server
    wait $server
    cmp "screens/$name.png" "$here/expected/80.png" || fail "screens/$name.png is not as expected"
}
live c screens/host
live python "${PYTHON:-python3}" "$here/host.py"
echo "All screens are as expected."
