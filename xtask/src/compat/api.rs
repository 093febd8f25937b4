//! The public items of a set of libraries, from rustdoc's JSON.
//!
//! An item is known by the path that a user writes. So it may move to another module or crate, or become
//! a type alias, as long as the old path still leads to it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use serde_json::Value;

use crate::workspace::text;

/// Traits that the compiler implements by itself, and that users do not rely on.
const IGNORED_TRAITS: [&str; 5] =
    ["Freeze", "RefUnwindSafe", "StructuralPartialEq", "UnsafeUnpin", "UnwindSafe"];

/// What users may rely on, such as `panel_core::Config.size` or `panel_core::Key: Copy`.
///
/// Some entries have parts that a user must name in full: the variants of an exhaustive enum, the fields of
/// a struct literal, or the required items of a trait. A new part then breaks that user.
pub(super) struct Api(BTreeMap<String, BTreeSet<String>>);

impl Api {
    /// Reads the JSON file of each library.
    pub(super) fn read(files: impl Iterator<Item = PathBuf>) -> Result<Self> {
        let mut crates = Vec::new();
        for file in files {
            let json = fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
            crates.push(serde_json::from_slice(&json)?);
        }
        let mut lister = Lister { crates: &crates, api: Self(BTreeMap::new()) };
        for docs in &crates {
            let root = Item::local(docs, &docs["root"]).context("rustdoc gave no root module")?;
            lister.add_item(root.name(), root)?;
        }
        Ok(lister.api)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The entries that `new` lacks, or has more parts of.
    pub(super) fn broken_by(&self, new: &Self) -> Vec<String> {
        let change = |(entry, parts): (&String, _)| match new.0.get(entry) {
            None => Some(entry.clone()),
            Some(now) => now.difference(parts).next().map(|part| format!("{entry}, which now needs {part}")),
        };
        self.0.iter().filter_map(change).collect()
    }
}

/// An item, and the JSON of its crate, in which its ids are valid.
#[derive(Clone, Copy)]
struct Item<'a> {
    docs: &'a Value,
    json: &'a Value,
}

impl<'a> Item<'a> {
    fn local(docs: &'a Value, id: &Value) -> Option<Self> {
        docs["index"].get(id.to_string()).map(|json| Self { docs, json })
    }

    fn name(self) -> &'a str {
        text(self.json, "name")
    }

    /// Its kind, such as `struct`, and what rustdoc says of that kind.
    fn kind(self) -> (&'a str, &'a Value) {
        variant(&self.json["inner"])
    }

    /// The public items among `ids`.
    fn children(self, ids: &'a Value) -> impl Iterator<Item = Self> {
        ids.as_array().into_iter().flatten().filter_map(move |id| Self::local(self.docs, id))
    }

    fn is_exhaustive(self) -> bool {
        !self.json["attrs"].to_string().contains("non_exhaustive")
    }
}

/// The name and the data of an enum's variant, as serde writes it.
fn variant(json: &Value) -> (&str, &Value) {
    match json.as_object().and_then(|object| object.iter().next()) {
        Some((name, data)) => (name, data),
        None => (json.as_str().unwrap_or_default(), &Value::Null),
    }
}

/// Walks from each crate's root, through re-exports, to every public item.
struct Lister<'a> {
    crates: &'a [Value],
    api: Api,
}

impl<'a> Lister<'a> {
    fn add(&mut self, entry: String) {
        self.api.0.entry(entry).or_default();
    }

    fn add_with_parts(&mut self, entry: String, parts: impl Iterator<Item = Item<'a>>) {
        self.api.0.insert(entry, parts.map(|part| part.name().to_owned()).collect());
    }

    /// Finds the item that `id` stands for in `from`'s crate, unless it is a third party's.
    fn resolve(&self, from: Item<'a>, id: &Value) -> Option<Item<'a>> {
        Item::local(from.docs, id).or_else(|| {
            let wanted = from.docs["paths"].get(id.to_string())?;
            self.crates.iter().find_map(|docs| {
                let is_wanted = |found: &Value| ["path", "kind"].iter().all(|key| found[key] == wanted[key]);
                let (id, _) = docs["paths"].as_object()?.iter().find(|(_, found)| is_wanted(found))?;
                docs["index"].get(id).map(|json| Item { docs, json })
            })
        })
    }

    fn add_item(&mut self, path: &str, item: Item<'a>) -> Result<()> {
        self.add(path.to_owned());
        let (kind, details) = item.kind();
        match kind {
            "module" => self.add_children(path, item, &details["items"])?,
            "struct" | "variant" => self.add_fields(path, item),
            "enum" => {
                self.add_children(path, item, &details["variants"])?;
                if item.is_exhaustive() {
                    self.add_with_parts(format!("match on {path}"), item.children(&details["variants"]));
                }
            }
            "trait" => {
                self.add_children(path, item, &details["items"])?;
                let required = item.children(&details["items"]).filter(|member| match member.kind() {
                    ("function", function) => function["has_body"] == false,
                    ("assoc_const", constant) => constant["value"].is_null(),
                    (_, associated_type) => associated_type["type"].is_null(),
                });
                self.add_with_parts(format!("impl {path}"), required);
                if details["is_dyn_compatible"] == true {
                    self.add(format!("dyn {path}"));
                }
            }
            "function" => {
                let inputs = details["sig"]["inputs"].as_array().context("rustdoc gave no arguments")?;
                self.add(format!("{path}({})", vec!["_"; inputs.len()].join(", ")));
                if details["header"]["is_const"] == true {
                    self.add(format!("const fn {path}"));
                }
            }
            "type_alias" => {
                if let Some(target) = self.resolve(item, &details["type"]["resolved_path"]["id"]) {
                    self.add_item(path, target)?;
                }
            }
            "constant" | "static" | "macro" | "assoc_const" | "assoc_type" => {}
            _ => bail!("{path} is a `{kind}`, which xtask/src/compat/api.rs must learn to list"),
        }
        for block in item.children(&details["impls"]) {
            self.add_impl(path, block)?;
        }
        Ok(())
    }

    fn add_children(&mut self, path: &str, parent: Item<'a>, ids: &'a Value) -> Result<()> {
        for child in parent.children(ids) {
            let ("use", import) = child.kind() else {
                self.add_item(&format!("{path}::{}", child.name()), child)?;
                continue;
            };
            let imported = format!("{path}::{}", text(import, "name"));
            match self.resolve(child, &import["id"]) {
                Some(module) if import["is_glob"] == true => self.add_item(path, module)?,
                Some(target) => self.add_item(&imported, target)?,
                None => self.add(imported),
            }
        }
        Ok(())
    }

    fn add_fields(&mut self, path: &str, item: Item<'a>) {
        let (shape, data) = variant(&item.kind().1["kind"]);
        // A tuple has `null` in place of each private field.
        let ids = if shape == "tuple" { data } else { &data["fields"] };
        let has_private = data["has_stripped_fields"] == true
            || ids.as_array().is_some_and(|ids| ids.contains(&Value::Null));
        for field in item.children(ids) {
            self.add(format!("{path}.{}", field.name()));
        }
        if item.is_exhaustive() && !has_private {
            self.add_with_parts(format!("a literal {path}"), item.children(ids));
        }
    }

    fn add_impl(&mut self, path: &str, block: Item<'a>) -> Result<()> {
        let details = block.kind().1;
        if details["trait"].is_null() {
            return self.add_children(path, block, &details["items"]);
        }
        let name = text(&details["trait"], "path").rsplit("::").next().unwrap_or_default();
        if details["blanket_impl"].is_null()
            && details["is_negative"] == false
            && !IGNORED_TRAITS.contains(&name)
        {
            self.add(format!("{path}: {name}"));
        }
        Ok(())
    }
}
