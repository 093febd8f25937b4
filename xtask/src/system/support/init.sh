#!/bin/busybox sh
# The first process of a guest that has only BusyBox.
/bin/busybox --install -s /bin
export PATH=/bin HOME=/tmp
mount -t devtmpfs dev /dev
mkdir /dev/pts
mount -t devpts pts /dev/pts
mount -t proc proc /proc
mount -t sysfs sys /sys
# Which module needs which differs between kernels, so each gets several tries.
for _ in /modules/*.ko; do
    for module in /modules/*.ko; do insmod "$module" 2>/dev/null && rm "$module"; done
done
exec /shell.sh
