//! A component as the editor left it.

use alloc::vec::Vec;

use super::{Attribute, Name, Values};
use crate::names::names;
use crate::script::Script;

names! {
    Kind {
        Page "page" Text "text" Number "number" Float "xfloat" Button "button" DualState "dual-state button"
        ScrollingText "scrolling text" Picture "picture" Crop "crop" Progress "progress bar"
        Checkbox "checkbox" Radio "radio" Gauge "gauge" Qr "QR code" Slider "slider" Waveform "waveform"
        Hotspot "hotspot" Timer "timer" Variable "variable" TouchCap "TouchCap" Unknown "unknown"
    }
}

impl Kind {
    fn of_type(number: i32) -> Self {
        match number {
            121 => Self::Page,
            116 => Self::Text,
            54 => Self::Number,
            59 => Self::Float,
            98 => Self::Button,
            53 => Self::DualState,
            55 => Self::ScrollingText,
            112 => Self::Picture,
            113 => Self::Crop,
            106 => Self::Progress,
            56 => Self::Checkbox,
            57 => Self::Radio,
            122 => Self::Gauge,
            58 => Self::Qr,
            1 => Self::Slider,
            0 => Self::Waveform,
            109 => Self::Hotspot,
            51 => Self::Timer,
            52 => Self::Variable,
            5 => Self::TouchCap,
            _ => Self::Unknown,
        }
    }

    /// Whether it has a place on the screen.
    pub(crate) fn has_area(self) -> bool {
        !matches!(self, Self::Timer | Self::Variable | Self::TouchCap | Self::Unknown)
    }
}

names! {
    /// With the editor's names.
    Event {
        Load "Preinitialize" LoadEnd "Postinitialize" Unload "Page Exit" Down "Touch Press"
        Up "Touch Release" Slide "Touch Move" Timer "Timer"
    }
}

#[derive(Debug)]
pub(crate) struct Component {
    pub(crate) kind: Kind,
    /// Empty in a `.tft`.
    pub(crate) name: Vec<u8>,
    /// Its [`Name::component`].
    pub(crate) key: u32,
    pub(crate) values: Values,
    /// A bit for each attribute that it has.
    present: u128,
    events: [Script; Event::COUNT],
    /// Whether its events already hold what a touch does to `val`.
    pub(crate) compiled: bool,
}

impl Component {
    pub(crate) fn new() -> Self {
        Self {
            kind: Kind::Unknown,
            name: Vec::new(),
            key: 0,
            values: Values::new(),
            present: 0,
            events: Default::default(),
            compiled: false,
        }
    }

    pub(crate) fn set_name(&mut self, name: &[u8]) {
        self.name = name.into();
        self.key = Name::new(name).component;
    }

    /// Gives it an attribute. The number is cut to what a module has room for, so that drawing cannot overflow.
    pub(crate) fn set(&mut self, attribute: Attribute, value: i32) {
        self.present |= 1 << attribute as u32;
        self.values[attribute] = match attribute {
            Attribute::Val => value,
            Attribute::X | Attribute::Y | Attribute::Endx | Attribute::Endy => (value as i16).into(),
            _ => value & 0xFFFF,
        };
        if attribute == Attribute::Type {
            self.kind = Kind::of_type(value);
        }
    }

    /// Gives it its `txt`, which ends at a NUL.
    pub(crate) fn set_text(&mut self, text: &[u8]) {
        self.set(Attribute::Txt, 0);
        self.values.text = text.iter().copied().take_while(|&byte| byte != 0).collect();
    }

    pub(crate) fn has(&self, attribute: Attribute) -> bool {
        let is_text = self.values[Attribute::Sta] != 0;
        match (self.kind, attribute) {
            // The editor keeps both of a variable's values.
            (Kind::Variable, Attribute::Val) if is_text => false,
            (Kind::Variable, Attribute::Txt) if !is_text => false,
            _ => self.present >> attribute as u32 & 1 == 1,
        }
    }

    pub(crate) fn is_global(&self) -> bool {
        self.values[Attribute::Vscope] == 1
    }

    pub(crate) fn script(&self, event: Event) -> &Script {
        &self.events[event as usize]
    }

    pub(crate) fn script_mut(&mut self, event: Event) -> &mut Script {
        &mut self.events[event as usize]
    }
}
