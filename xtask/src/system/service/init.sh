#!/bin/sh
# Does what the packages' own scripts would have done, and starts systemd.
set -e
export PATH=/usr/sbin:/usr/bin
mount -t proc proc /proc
cp /usr/share/base-passwd/passwd.master /etc/passwd
cp /usr/share/base-passwd/group.master /etc/group
systemd-sysusers
systemd-machine-id-setup
depmod
systemctl enable panel.service shell.service getty@tty1.service
systemctl mask serial-getty@ttyS0.service ldconfig.service systemd-hwdb-update.service systemd-firstboot.service
exec /usr/lib/systemd/systemd
