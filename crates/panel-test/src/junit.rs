//! The report that CI servers read.

use std::time::Duration;

use crate::{Case, Failure};

/// How a case has fared.
#[derive(Debug)]
#[non_exhaustive]
pub struct Verdict<'a> {
    /// The case.
    pub case: &'a Case,
    /// Why it has not passed.
    pub failure: Option<Failure>,
    /// How long it took.
    pub time: Duration,
}

impl<'a> Verdict<'a> {
    /// Runs and times `test`.
    pub fn of(case: &'a Case, test: impl FnOnce(&Case) -> Result<(), Failure>) -> Self {
        let start = std::time::Instant::now();
        Self { case, failure: test(case).err(), time: start.elapsed() }
    }
}

/// A JUnit XML document.
pub fn junit(verdicts: &[Verdict<'_>]) -> String {
    let failures =
        verdicts.iter().filter(|verdict| matches!(verdict.failure, Some(Failure::Mismatch(_)))).count();
    let errors = verdicts.iter().filter(|verdict| verdict.failure.is_some()).count() - failures;
    let time: f64 = verdicts.iter().map(|verdict| verdict.time.as_secs_f64()).sum();
    let totals =
        format!(r#"tests="{}" failures="{failures}" errors="{errors}" time="{time:.3}""#, verdicts.len());
    let cases: String = verdicts.iter().map(test_case).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite name=\"panel\" {totals}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}

fn test_case(Verdict { case, failure, time }: &Verdict<'_>) -> String {
    let path = case.path();
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let opening = format!(
        r#"    <testcase classname="{}" name="{}" file="{}" time="{:.3}""#,
        folder.map_or("panel".into(), |folder| escaped(&folder.to_string_lossy())),
        escaped(&path.file_stem().unwrap_or_default().to_string_lossy()),
        escaped(&path.to_string_lossy()),
        time.as_secs_f64()
    );
    let Some(failure) = failure else { return format!("{opening}/>\n") };
    let tag = if matches!(failure, Failure::Mismatch(_)) { "failure" } else { "error" };
    let message = escaped(&failure.to_string());
    let summary = message.lines().next().unwrap_or_default();
    format!("{opening}>\n      <{tag} message=\"{summary}\">{message}</{tag}>\n    </testcase>\n")
}

/// XML has no way to write most control characters.
fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(|c: char| (c.is_control() && c != '\n') || matches!(c, '\u{FFFE}' | '\u{FFFF}'), "\u{FFFD}")
}
