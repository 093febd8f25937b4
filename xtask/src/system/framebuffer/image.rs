//! The guest's files: the distribution's kernel, and an initrd that holds the built program.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::system::TestEnv;
use crate::workspace::{self, output};

/// The packages that depend on the current kernel, in Debian and in Ubuntu.
const METAPACKAGES: [&str; 2] = ["linux-image-amd64", "linux-image-generic"];

/// The kernel modules that the guest loads. One that has no file is built into the kernel.
const MODULES: [&str; 8] = [
    "evdev",
    "uinput",
    "virtio",
    "virtio_ring",
    "virtio_pci_legacy_dev",
    "virtio_pci_modern_dev",
    "virtio_pci",
    "virtio_input",
];

/// A folder with `vmlinuz` and `modules`. It is downloaded once, and never installed.
pub(super) fn kernel() -> Result<PathBuf> {
    let target = workspace::root().join("target");
    let cache = target.join("guest-kernel");
    if cache.exists() {
        return Ok(cache);
    }
    fs::create_dir_all(&target)?;
    let work = TempDir::new_in(&target)?;
    output(Command::new("apt-get").arg("download").args(kernel_packages()?).current_dir(&work))
        .context("cannot download a kernel; run `sudo apt-get update`")?;
    shell(work.path(), "for deb in *.deb; do dpkg-deb -x $deb all; done")?;
    shell(work.path(), "mkdir -p kept/modules; cp $(find all -type f -name 'vmlinuz*') kept/vmlinuz")?;
    for module in MODULES {
        let unpack = format!(
            "for file in $(find all -name '{module}.ko*'); do
                 case $file in *.xz) xz -dc $file;; *.zst) zstd -dc $file;; *) cat $file;; esac \
                     > kept/modules/{module}.ko
             done"
        );
        shell(work.path(), &unpack)?;
    }
    fs::rename(work.path().join("kept"), &cache)?;
    Ok(cache)
}

/// The image, and its modules where they are packaged separately.
fn kernel_packages() -> Result<Vec<String>> {
    let image = METAPACKAGES
        .iter()
        .find_map(|name| dependency(name, "linux-image-"))
        .context("apt knows no x86-64 kernel; on Debian or Ubuntu, run `sudo apt-get update`")?;
    Ok(dependency(&image, "linux-modules-").into_iter().chain([image]).collect())
}

/// The first dependency of `package` that is named by `prefix` and a version.
fn dependency(package: &str, prefix: &str) -> Option<String> {
    let text = output(Command::new("apt-cache").args(["depends", "--important", package])).ok()?;
    let is_wanted =
        |word: &&str| word.strip_prefix(prefix).is_some_and(|rest| rest.starts_with(char::is_numeric));
    String::from_utf8_lossy(&text).split_whitespace().find(is_wanted).map(str::to_owned)
}

/// Packs BusyBox, `panel`, the touch screen, their shared libraries and the kernel's modules.
pub(super) fn initrd(env: &TestEnv, kernel: &Path) -> Result<PathBuf> {
    let root = TempDir::new_in(env.folder.path())?;
    let inside = |name| root.path().join(name);
    shell(root.path(), "chmod 755 .; mkdir bin dev etc proc sys; mkdir -m 1777 tmp; cp /bin/busybox bin")?;
    fs::write(inside("etc/passwd"), "nobody:x:65534:65534::/tmp:/bin/sh\n")?;
    fs::write(inside("init"), include_str!("init.sh"))?;
    fs::set_permissions(inside("init"), fs::Permissions::from_mode(0o755))?;
    fs::write(inside("touchscreen.c"), include_str!("touchscreen.c"))?;
    output(Command::new("strip").arg(&env.program).arg("-o").arg(inside("bin/panel")))?;
    output(Command::new("cp").arg("-r").arg(kernel.join("modules")).arg(root.path()))?;
    shell(root.path(), "cc touchscreen.c -o bin/touchscreen")?;
    shell(root.path(), "cp -L --parents $(ldd bin/panel bin/touchscreen | grep -o '\\s/[^ ]*' | sort -u) .")?;

    let initrd = env.path("initrd");
    let mut pack = Command::new("sh");
    output(
        pack.args(["-c", "find . | cpio -o -H newc -R 0:0"])
            .current_dir(&root)
            .stdout(File::create(&initrd)?),
    )?;
    Ok(initrd)
}

fn shell(folder: &Path, script: &str) -> Result<()> {
    output(Command::new("sh").args(["-ec", script]).current_dir(folder)).map(drop).context(script.to_owned())
}
