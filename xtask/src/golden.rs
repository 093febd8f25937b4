//! The command line of the golden tests, which live in `panel-tests`.

use anyhow::Result;
use panel_tests::Case;

use crate::results::TestResults;

/// Compares the cases whose names contain `filter` with their pictures.
pub(crate) fn compare(filter: &str) -> Result<()> {
    let folder = panel_tests::mismatch_folder();
    for_each_case(filter, |case| case.compare(&folder))
}

/// Rewrites the pictures of the cases whose names contain `filter`.
pub(crate) fn bless(filter: &str) -> Result<()> {
    for_each_case(filter, |case| {
        case.bless()?.iter().for_each(|path| println!("wrote   {}: look at it", path.display()));
        Ok(())
    })
}

fn for_each_case(filter: &str, test: impl Fn(&Case) -> Result<()>) -> Result<()> {
    let mut results = TestResults::default();
    for case in panel_tests::cases()?.iter().filter(|case| case.name().contains(filter)) {
        results.record(case.name(), test(case));
    }
    results.finish()
}
