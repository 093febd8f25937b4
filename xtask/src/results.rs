//! Printing and counting test results.

use anyhow::{Result, ensure};

/// How many tests have passed and failed.
#[derive(Default)]
pub(crate) struct TestResults {
    passed: usize,
    failed: usize,
}

impl TestResults {
    /// Prints and counts the result of one test.
    pub(crate) fn record(&mut self, name: &str, result: Result<()>) {
        match result {
            Ok(()) => {
                self.passed += 1;
                println!("ok      {name}");
            }
            Err(error) => {
                self.failed += 1;
                println!("FAILED  {name}");
                format!("{error:#}").lines().for_each(|line| println!("        {line}"));
            }
        }
    }

    /// Prints the totals. A run of no tests fails, so that a mistyped filter cannot pass.
    pub(crate) fn finish(self) -> Result<()> {
        println!("{} passed, {} failed", self.passed, self.failed);
        ensure!(self.failed == 0, "some tests failed");
        ensure!(self.passed > 0, "no test's name contains the filter");
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_passes_only_with_some_tests_and_no_failure() {
        let finish = |outcomes: Vec<Result<()>>| {
            let mut results = TestResults::default();
            outcomes.into_iter().for_each(|result| results.record("example", result));
            results.finish()
        };
        assert!(finish(vec![Ok(())]).is_ok());
        assert!(finish(vec![Ok(()), Err(anyhow::anyhow!("on purpose"))]).is_err());
        assert!(finish(vec![]).is_err());
    }
}
