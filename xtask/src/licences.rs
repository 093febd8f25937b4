//! Checks that every crate in use has a licence that is compatible with the project's own.

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use spdx::{Expression, ParseMode};

use crate::workspace::{self, text};

/// The workspaces whose code is shipped.
const MANIFESTS: &[&str] = &["Cargo.toml", "firmware/Cargo.toml"];

/// Permissive licences, which ask at most for a notice.
const ALLOWED: &[&str] = &[
    "0BSD",
    "Apache-2.0",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "BSL-1.0",
    "CC0-1.0",
    "ISC",
    "MIT",
    "Unicode-3.0",
    "Zlib",
];

/// Licences that are allowed for one crate only.
const EXCEPTIONS: &[(&str, &[&str])] = &[
    // A test runs it to check the C header. Nothing links it.
    ("cbindgen", &["MPL-2.0"]),
    // The built-in fonts.
    ("panel-fonts", &["OFL-1.1", "Bitstream-Vera", "HPND"]),
];

/// Checks the dependencies of every feature and every platform.
pub(crate) fn check() -> Result<()> {
    for manifest in MANIFESTS {
        let packages =
            workspace::packages(workspace::root(), &format!("--all-features --manifest-path {manifest}"))?;
        check_packages(&packages).with_context(|| format!("in {manifest}"))?;
        println!("{manifest}: the licences of {} crates are allowed", packages.len());
    }
    Ok(())
}

fn check_packages(packages: &[Value]) -> Result<()> {
    let problems: Vec<_> = packages.iter().filter_map(licence_problem).collect();
    ensure!(
        problems.is_empty(),
        "replace these crates, or allow their licences in xtask/src/licences.rs:\n  {}",
        problems.join("\n  ")
    );
    Ok(())
}

/// Why the package's licence is not allowed, if it is not.
fn licence_problem(package: &Value) -> Option<String> {
    let name = text(package, "name");
    let Some(licence) = package["license"].as_str() else {
        return Some(format!("{name} names no licence"));
    };
    // Older crates write `MIT/Apache-2.0`.
    let Ok(expression) = Expression::parse_mode(licence, ParseMode::LAX) else {
        return Some(format!("{name}: {licence} is no SPDX expression"));
    };
    let passes = expression.evaluate(|term| term.license.id().is_some_and(|id| is_allowed(name, id.name)));
    (!passes).then(|| format!("{name}: {licence} is not allowed"))
}

fn is_allowed(package: &str, licence: &str) -> bool {
    ALLOWED.contains(&licence)
        || EXCEPTIONS.iter().any(|&(name, extra)| name == package && extra.contains(&licence))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    fn check_crate(name: &str, licence: Option<&str>) -> anyhow::Result<()> {
        super::check_packages(&[
            json!({ "name": "ok", "license": "MIT" }),
            json!({ "name": name, "license": licence }),
        ])
    }

    #[test]
    fn one_allowed_choice_is_enough() {
        for licence in ["MIT OR GPL-3.0-only", "Unlicense/MIT", "(GPL-2.0-only OR MIT) AND Zlib"] {
            assert!(check_crate("some", Some(licence)).is_ok(), "{licence}");
        }
    }

    #[test]
    fn anything_else_fails_and_names_the_crate() {
        for licence in
            [Some("GPL-3.0-only"), Some("MIT AND GPL-2.0-only"), Some("LicenseRef-x"), Some("ask me"), None]
        {
            let message = check_crate("culprit", licence).unwrap_err().to_string();
            assert!(message.contains("culprit"), "{message}");
        }
    }

    #[test]
    fn an_exception_holds_for_its_crate_alone() {
        assert!(check_crate("cbindgen", Some("MPL-2.0")).is_ok());
        assert!(check_crate("other", Some("MPL-2.0")).is_err());
    }
}
