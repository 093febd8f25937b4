//! The command table of each dialect's page, generated from the table that the panel runs.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use panel_core::dialect::{Command, Dialect};

use crate::workspace;

const START: &str = "<!-- commands -->";
const END: &str = "<!-- /commands -->";

/// A page whose table is out of date, and the text that it should have.
struct StalePage {
    path: PathBuf,
    updated: String,
}

/// Rewrites the tables that are out of date.
pub(crate) fn regenerate() -> Result<()> {
    for StalePage { path, updated } in stale_pages()? {
        fs::write(&path, updated).with_context(|| format!("cannot write {}", path.display()))?;
        println!("wrote {}", path.display());
    }
    Ok(())
}

/// Fails if a table is out of date.
pub(crate) fn check() -> Result<()> {
    let stale: Vec<_> = stale_pages()?.iter().map(|page| page.path.display().to_string()).collect();
    ensure!(stale.is_empty(), "out of date, run `cargo xtask docs`:\n{}", stale.join("\n"));
    Ok(())
}

fn stale_pages() -> Result<Vec<StalePage>> {
    let mut stale = Vec::new();
    for dialect in panel_dialects::all() {
        let path = workspace::root().join(format!("docs/dialects/{}.md", dialect.name));
        let page = fs::read_to_string(&path)
            .with_context(|| format!("cannot read {}", path.display()))?
            .replace("\r\n", "\n");
        // A dialect with a protocol of its own has a page, and no table to generate.
        if dialect.commands.is_empty() {
            continue;
        }
        let updated = with_table(&page, &table(dialect))
            .with_context(|| format!("{} needs the lines {START} and {END}", path.display()))?;
        if updated != page {
            stale.push(StalePage { path, updated });
        }
    }
    Ok(stale)
}

fn with_table(page: &str, table: &str) -> Option<String> {
    let (before, rest) = page.split_once(START)?;
    let (_, after) = rest.split_once(END)?;
    Some(format!("{before}{START}\n\n{table}\n{END}{after}"))
}

fn table(dialect: &Dialect) -> String {
    let mut commands: Vec<_> = dialect.commands.iter().collect();
    commands.sort_by_key(|command| command.opcode);
    let rows: String = commands.into_iter().map(row).collect();
    format!("| Opcode | Command | Data | Manual |\n|---|---|---|---|\n{rows}")
}

fn row(command: &Command) -> String {
    let layout = match command.action.layout {
        "" => "none".to_owned(),
        layout => format!("`{}`", layout.replace('|', "\\|")),
    };
    format!("| `{:02X}` | {} | {layout} | {} |\n", command.opcode, command.action.name, command.section)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_page_has_the_table_of_the_code() {
        check().unwrap();
    }

    #[test]
    fn only_the_text_between_the_markers_changes() {
        let page = format!("before\n{START}\nold\n{END}\nafter\n");
        assert_eq!(with_table(&page, "new\n").unwrap(), format!("before\n{START}\n\nnew\n\n{END}\nafter\n"));
        assert_eq!(with_table(&format!("{END}\n{START}\n"), "new\n"), None);
    }
}
