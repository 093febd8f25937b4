//! The flags that say which module to be.

use std::path::PathBuf;

use anyhow::Context;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use panel_assets::{Assets, Project, State, Store, settings};
use panel_core::dialect::Dialect;
use panel_core::{Config, Setting, Size};

/// Which module to be.
#[derive(Clone, Debug, clap::Args)]
pub(crate) struct PanelArgs {
    /// The vendor's command set [default: the asset folder's, or dwin-hmi]
    #[arg(long, value_name = "D", ignore_case = true, value_parser = dialect_names())]
    pub(crate) dialect: Option<String>,

    /// The screen's size in pixels, such as 800x480 [default: the dialect's]
    #[arg(long, value_name = "WxH", value_parser = settings::parse_size)]
    pub(crate) size: Option<Size>,

    /// The folder of pictures, fonts and panel.toml; it is never written to
    #[arg(long, value_name = "DIR")]
    pub(crate) assets: Option<PathBuf>,

    /// The folder for what the host stores [default: ~/.local/state/panel/DIALECT; for replay and decode, memory]
    #[arg(long, value_name = "DIR")]
    pub(crate) state: Option<PathBuf>,

    /// Change a setting; may be repeated. `panel settings` lists them
    #[arg(long, value_name = "KEY=VALUE")]
    pub(crate) set: Vec<String>,

    /// The line rate to start at [default: the dialect's]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) baud: Option<u32>,
}

impl PanelArgs {
    /// The module that the flags and the asset folder describe. Says so if it has to assume a dialect.
    pub(crate) fn config(&self) -> anyhow::Result<Config> {
        let mut project = Project::resolve(self.assets.as_deref(), self.named_dialect()?)?;
        project.size = self.size.or(project.size);
        let mut config = project.config(settings::parse(&self.set).context("--set")?);
        if let Some(baud) = self.baud {
            config.overrides.set(Setting::BAUD, baud);
        }
        if project.dialect.is_none() {
            log::info!("using the {} dialect; choose another with --dialect", config.dialect.name);
        }
        Ok(config)
    }

    /// What `--dialect` names.
    pub(crate) fn named_dialect(&self) -> anyhow::Result<Option<&'static Dialect>> {
        let Some(name) = &self.dialect else { return Ok(None) };
        panel_dialects::by_name(name).map(Some).with_context(|| format!("there is no dialect {name:?}"))
    }

    /// The asset folder, or no assets.
    pub(crate) fn assets(&self, config: &Config) -> anyhow::Result<Assets> {
        Ok(match &self.assets {
            Some(folder) => Assets::open_with(folder, config.dialect, &config.overrides)?,
            None => Assets::empty(),
        })
    }

    /// The storage of a replay, whose state is in memory unless `--state` names a folder.
    pub(crate) fn replay_store(&self, config: &Config) -> anyhow::Result<Store> {
        let assets = self.assets(config)?;
        let state = match &self.state {
            Some(folder) => State::open(folder)?,
            None => State::in_memory(),
        };
        Ok(Store::new(state, assets))
    }

    /// `--state`, or the dialect's folder in the user's state directory.
    pub(crate) fn state_dir(&self, config: &Config) -> anyhow::Result<PathBuf> {
        self.state.clone().or_else(|| State::default_dir(config.dialect)).context(
            "cannot find a folder for the state: this user has no home folder; name one with --state",
        )
    }
}

pub(crate) fn dialect_names() -> impl TypedValueParser<Value = String> {
    PossibleValuesParser::new(panel_dialects::all().iter().map(|dialect| dialect.name))
        .map(|name| name.to_ascii_lowercase())
}
