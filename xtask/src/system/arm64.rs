//! The released arm64 program passes the golden transcripts under qemu-user.
//!
//! A second cross build would double the time, so ARMv6 has this check in `cargo xtask dist` only.

use anyhow::Result;

use super::{Test, TestEnv};
use crate::dist::Package;
use crate::dist::arch::ARM64;

pub(super) const TEST: Test = Test { name: "golden-arm64", packages: &["qemu-user"], run };

fn run(env: &TestEnv) -> Result<()> {
    Package { arch: &ARM64, program: &ARM64.build()?, native: &env.program }.check_emulated(&env.path(""))
}
