#!/bin/busybox sh
# The guest's first process. It runs each line from the third UART, and answers with its status.
/bin/busybox --install -s /bin
export PATH=/bin HOME=/tmp
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
# Which module needs which differs between kernels, so each gets several tries.
for _ in /modules/*.ko; do
    for module in /modules/*.ko; do insmod "$module" 2>/dev/null && rm "$module"; done
done

exec 3<>/dev/ttyS2
stty raw -echo <&3
echo "status 0" >&3
while read -r line <&3; do
    eval "$line" >&3 2>&3
    echo "status $?" >&3
done
