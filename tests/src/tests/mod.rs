//! What must hold for the committed cases.

mod harness;

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use panel_core::dialect;

use crate::{Case, Outcome, cases, evidence_folder, files};

/// Runs `test` on every case, and reports all the failures together.
fn for_every_case(test: impl Fn(&Case) -> Result<()>) {
    let cases = cases().unwrap();
    assert!(!cases.is_empty());
    let failures: Vec<_> = cases
        .iter()
        .filter_map(|case| test(case).err().map(|error| format!("{}: {error:#}", case.name())))
        .collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn outcomes(dialect: &str) -> impl Iterator<Item = Outcome> {
    let cases = cases().unwrap().into_iter().filter(move |case| case.dialect().name == dialect);
    cases.map(|case| case.replay().unwrap_or_else(|error| panic!("{}: {error:#}", case.name())))
}

#[test]
fn every_case_gives_its_pictures_replies_and_diagnostics() {
    for_every_case(|case| case.compare(&evidence_folder()));
}

#[test]
fn splitting_the_bytes_changes_nothing() {
    for_every_case(|case| {
        let whole = case.replay()?;
        ensure!(case.replay_in_pieces(|| 1)? == whole, "it differs byte by byte");
        for (seed, longest) in [(1, 3), (2, 8), (3, 40), (4, 300)] {
            let mut random = fastrand::Rng::with_seed(seed);
            ensure!(
                case.replay_in_pieces(|| random.usize(1..=longest))? == whole,
                "it differs with seed {seed}"
            );
        }
        Ok(())
    });
}

#[test]
fn every_opcode_runs_without_a_fault_in_some_case() {
    let mut missing = Vec::new();
    for dialect in dialect::ALL {
        let mut covered = BTreeSet::new();
        for Outcome { record, .. } in outcomes(dialect.name) {
            let mut clean = record.opcodes;
            for faulty in record.diagnostics.iter().filter_map(|diagnostic| diagnostic.opcode) {
                if let Some(index) = clean.iter().position(|&opcode| opcode == faulty) {
                    clean.swap_remove(index);
                }
            }
            covered.extend(clean);
        }
        let untested = dialect.commands.iter().filter(|command| !covered.contains(&command.opcode));
        missing.extend(
            untested
                .map(|command| format!("{} {:02X} {}", dialect.name, command.opcode, command.action.name)),
        );
    }
    assert!(missing.is_empty(), "no transcript runs these:\n{}", missing.join("\n"));
}

#[test]
fn every_picture_belongs_to_exactly_one_screen() {
    for dialect in dialect::ALL {
        let mut used: Vec<_> = outcomes(dialect.name)
            .flat_map(|outcome| outcome.record.snapshots)
            .map(|(name, _)| name)
            .collect();
        used.sort();
        let stored = files(dialect.name, "png").unwrap();
        let stored: Vec<_> = stored.iter().map(|path| path.file_name().unwrap()).collect();
        assert_eq!(used, stored, "{}", dialect.name);
    }
}
