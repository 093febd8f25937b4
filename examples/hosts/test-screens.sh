#!/bin/sh
# Screen tests for screen.c. Results go to ./screens; --accept makes them the expected pictures.
# PANEL, CC and PYTHON name the programs, and PYTHON needs pyserial.
set -eu
here=$(dirname "$0")
panel=${PANEL:-panel}
module="--dialect dwin-hmi --size 320x240"
mkdir -p screens
rm -rf screens/*.png screens/*.txt screens/state

"${CC:-cc}" -std=c99 -Wall -Wextra -o screens/host "$here/host.c" "$here/screen.c"

# Without a port: the firmware's bytes, in hex, and a check of what they say make a transcript.
{ screens/host 79 | od -An -v -tx1; echo 'see not "TOO HOT"'; } >screens/79.txt
{ screens/host 80 | od -An -v -tx1; echo 'see "TOO HOT"'; } >screens/80.txt
if [ "${1:-}" = --accept ]; then
    "$panel" test screens $module --bless
    cp screens/79.png screens/80.png "$here/expected/"
fi
cp "$here"/expected/*.png screens

# With a port: the host also reads replies, and the recording is the transcript.
live() {
    name=$1
    shift
    rm -rf screens/state screens/port
    "$panel" run $module --backend none --pty screens/port --state screens/state --record "screens/$name.txt" --strict &
    server=$!
    trap 'kill $server' EXIT
    until [ -e screens/port ]; do
        kill -0 $server
        sleep 0.1
    done
    "$@" 80 screens/port
    trap - EXIT
    kill $server
    wait $server
    cp screens/80.png "screens/$name.png"
}
live c screens/host
live python "${PYTHON:-python3}" "$here/host.py"

"$panel" test screens $module --out screens
