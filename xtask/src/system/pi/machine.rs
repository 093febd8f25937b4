//! QEMU's Pi 3, with Debian's kernel and the released arm64 program.

use std::process::Command;

use anyhow::Result;

use crate::dist::arch::ARM64;
use crate::system::TestEnv;
use crate::system::support::initrd::Initrd;
use crate::system::support::{Guest, debian};

/// The kernel modules that the guest loads. One that has no file is built into the kernel.
const MODULES: &str = "spi-bcm2835 spidev pwm-bcm2835 evdev uinput";

/// Boots with the host on `/dev/serial0`, and QEMU's trace going to the test's `trace.log`.
pub(super) fn boot(env: &TestEnv) -> Result<Guest> {
    pack_system(env)?;
    // The Pi's SPI controller came with QEMU 9, so Debian 13's runs here on its own C library.
    let root = debian::with_dependencies("amd64", &["qemu-system-arm"])?;
    let libraries = root.join("usr/lib/x86_64-linux-gnu");
    let mut qemu = Command::new(libraries.join("ld-linux-x86-64.so.2"));
    qemu.env("QEMU_MODULE_DIR", libraries.join("qemu"))
        .arg("--library-path")
        .arg(libraries)
        .arg(root.join("usr/bin/qemu-system-aarch64"))
        // Time follows the instructions, so that the kernel's SPI timeout does not depend on this machine's load.
        .args(["-icount", "shift=2"])
        .args("-M raspi3b -kernel vmlinuz -dtb pi.dtb -D trace.log -append".split(' '))
        .arg("console=ttyS1,115200 8250.nr_uarts=2 iomem=relaxed loglevel=1 panic=-1 SHELL_PORT=/dev/ttyS1");
    let mut guest = Guest::boot(env, qemu)?;
    // Debian's kernel has no /dev/gpiomem. rppal fails to map this one, and falls back on /dev/mem.
    guest.run("ln -s null /dev/gpiomem; ln -s ttyAMA0 /dev/serial0")?;
    Ok(guest)
}

fn pack_system(env: &TestEnv) -> Result<()> {
    let compiler = ARM64.target.linker;
    let busybox = debian::with_dependencies("arm64", &["busybox-static"])?.join("usr/bin/busybox");
    let initrd = Initrd::with_busybox(env, &busybox, compiler)?;
    initrd.copy(&ARM64.build()?, "bin")?;
    initrd.write("boot/firmware/config.txt", "dtparam=spi=on\ndtoverlay=pwm,pin=18,func=2\n")?;
    initrd.write("xpt2046.c", include_str!("xpt2046.c"))?;
    initrd.write("pi.dts", include_str!("pi.dts"))?;
    initrd.run(&format!(
        "kernel='{}'
         cp \"$kernel\"/boot/vmlinuz-* ../vmlinuz
         for module in {MODULES}; do
             find \"$kernel\" -name $module.ko.xz -exec cp {{}} modules ';'
         done
         xz -d modules/*.xz
         find \"$kernel\" -name bcm2837-rpi-3-b.dtb -exec dtc -q -o base.dts {{}} ';'
         dtc -q -o ../pi.dtb pi.dts
         {compiler} -shared -fPIC xpt2046.c -o xpt2046.so
         mkdir lib
         for library in ld-linux-aarch64.so.1 libc.so.6 libm.so.6 libgcc_s.so.1; do
             cp -L $({compiler} -print-file-name=$library) lib
         done",
        debian::kernel("arm64")?.display()
    ))?;
    initrd.pack()
}
