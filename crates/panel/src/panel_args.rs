//! The flags that say which module to be.

use anyhow::Context;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use panel_assets::settings;
use panel_core::{Config, MAX_SIDE, Size, dialect};

/// Which module to be.
#[derive(Clone, Debug, clap::Args)]
pub(crate) struct PanelArgs {
    /// The vendor's command set [default: dwin-hmi]
    #[arg(long, value_name = "D", ignore_case = true, value_parser = dialect_names())]
    pub(crate) dialect: Option<String>,

    /// The screen's size in pixels, such as 800x480 [default: the dialect's]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub(crate) size: Option<Size>,

    #[arg(long, value_name = "KEY=VALUE", help = settings_help())]
    pub(crate) set: Vec<String>,
}

impl PanelArgs {
    /// The module that the flags describe. Says so if it has to assume a dialect.
    pub(crate) fn config(&self) -> anyhow::Result<Config> {
        let mut config: Config = Config::new(match &self.dialect {
            Some(name) => dialect::by_name(name).with_context(|| format!("there is no dialect {name:?}"))?,
            None => &dialect::DWIN_HMI,
        });
        config.size = self.size;
        config.overrides = settings::parse(&self.set).context("--set")?;
        if self.dialect.is_none() {
            log::info!("using the {} dialect; choose another with --dialect", config.dialect.name);
        }
        Ok(config)
    }
}

fn dialect_names() -> impl TypedValueParser<Value = String> {
    PossibleValuesParser::new(dialect::ALL.iter().map(|dialect| dialect.name))
        .map(|name| name.to_ascii_lowercase())
}

fn settings_help() -> String {
    format!("Change a setting; may be repeated [{}]", settings::usage().collect::<Vec<String>>().join(", "))
}

fn parse_size(text: &str) -> Result<Size, String> {
    let side =
        |text: &str| -> Option<u32> { text.trim().parse().ok().filter(|side| (1..=MAX_SIDE).contains(side)) };
    text.split_once(['x', 'X', '×', '*'])
        .and_then(|(width, height)| Some(Size::new(side(width)?, side(height)?)))
        .ok_or_else(|| format!("write WIDTHxHEIGHT, each from 1 to {MAX_SIDE}, such as 800x480"))
}
