//! Says where a statement is, in the editor's terms.

use core::fmt;

use crate::model::{Event, Project};
use crate::script::Statement;

pub(crate) struct Location<'a> {
    pub(crate) project: &'a Project,
    pub(crate) page: usize,
    /// The component's id and its event, or `None` for `Program.s`.
    pub(crate) owner: Option<(usize, Event)>,
    pub(crate) statement: &'a Statement,
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decode = |text| self.project.encoding.decode(text);
        if let Some((id, event)) = self.owner {
            let components = self.project.components(self.page);
            match (&components[0].name[..], &components[id].name) {
                // A `.tft` has no names.
                ([], _) => write!(f, "page {}, component {id}", self.page)?,
                (page, component) => write!(f, "page {}, {}", decode(page), decode(component))?,
            }
            write!(f, ", {} event", event.name())?;
        } else {
            f.write_str("Program.s")?;
        }
        match &*self.statement.source {
            [] => write!(f, ", statement {}", self.statement.line),
            source => write!(f, ", line {}: {}", self.statement.line, decode(source)),
        }
    }
}
