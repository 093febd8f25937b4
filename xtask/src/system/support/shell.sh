#!/bin/sh
# A guest's shell. It runs each line from a UART, and answers with its status.
exec 3<>"$SHELL_PORT"
stty raw -echo <&3
echo "@status 0" >&3
# A subshell reads, because BusyBox drops half a line when a background job ends meanwhile.
while line=$(read -r line <&3 && printf %s "$line"); do
    eval "$line" >&3 2>&3
    echo "@status $?" >&3
done
