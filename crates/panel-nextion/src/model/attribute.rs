//! Attributes, and the values that one component has for them.

use alloc::vec::Vec;
use core::ops::{Index, IndexMut, RangeInclusive};

use panel_core::{Area, Color, Point, Size};

use super::Kind;
use crate::names::names;

names! {
    /// In the order of a `.tft` file's slots, as far as `format`. No script can name the first.
    Attribute {
        Unlisted "-" Vscope "vscope" Sta "sta" Ch "ch" Bco "bco" Picc "picc" Pic "pic" Gdc "gdc" Gdw "gdw"
        Gdh "gdh" Pco0 "pco0" Pco1 "pco1" Pco2 "pco2" Pco3 "pco3" Mode "mode" Psta "psta" Pco "pco"
        Pic2 "pic2" Wid "wid" Hig "hig" Val "val" Maxval "maxval" Minval "minval" Picc2 "picc2" Bco2 "bco2"
        Font "font" Xcen "xcen" Ycen "ycen" Txt "txt" TxtMaxl "txt_maxl" Dez "dez" Bpic "bpic" Ppic "ppic"
        Tim "tim" En "en" Picc0 "picc0" Picc1 "picc1" Bco0 "bco0" Bco1 "bco1" Pic0 "pic0" Pic1 "pic1"
        Lenth "lenth" X "x" Y "y" Endx "endx" Endy "endy" W "w" H "h" Dir "dir" Id "id" Vvs0 "vvs0"
        Vvs1 "vvs1" Vvs2 "vvs2" Vvs3 "vvs3" Isbr "isbr" Dis "dis" Spax "spax" Spay "spay" Pw "pw"
        Style "style" Borderc "borderc" Borderw "borderw" Type "type" Key "key" Format "format"
        Sendkey "sendkey"
    }
}

impl Attribute {
    pub(crate) fn is_picture(self) -> bool {
        use Attribute::*;
        matches!(self, Pic | Pic0 | Pic1 | Pic2 | Picc | Picc0 | Picc1 | Picc2 | Bpic | Ppic)
    }

    /// The numbers that a component of this kind takes, or `None` if the attribute is fixed.
    pub(crate) fn range(self, kind: Kind) -> Option<RangeInclusive<i32>> {
        use Attribute::*;
        Some(match (self, kind) {
            (Vscope | Sta | Mode | Psta | TxtMaxl | Dez | Style | Type | Key | Sendkey | Txt, _)
            | (X | Y | Endx | Endy | W | H | Id, _)
            | (Ch | Dir, Kind::Waveform)
            | (Val, Kind::TouchCap) => return None,
            (Val, Kind::Number | Kind::Float | Kind::Variable)
            | (Vvs0 | Vvs1 | Vvs2 | Vvs3, Kind::ScrollingText)
            | (Unlisted, _) => i32::MIN..=i32::MAX,
            (Val, Kind::Progress) => 0..=100,
            (Val | Format, Kind::Gauge) => 0..=360,
            (Val, Kind::Slider) => 0..=65535,
            (Val | Isbr | Pw | En, _) => 0..=1,
            (Xcen | Ycen | Format, _) => 0..=2,
            (Dir, _) => 0..=3,
            (Lenth, _) => 0..=15,
            (Vvs0, Kind::Float) => 0..=10,
            (Vvs1, Kind::Float) => 0..=8,
            (Tim, _) => 50..=65534,
            (Dis, Kind::Waveform) => 10..=1000,
            (Wid, Kind::Gauge) => 1..=20,
            (Ch | Dis | Wid | Hig | Gdw | Gdh | Spax | Spay | Borderw | Font, _) => 0..=255,
            _ => 0..=65535,
        })
    }
}

/// A component's attributes. Those that it lacks are 0.
#[derive(Clone, Debug)]
pub(crate) struct Values {
    numbers: [i32; Attribute::COUNT],
    pub(crate) text: Vec<u8>,
}

impl Values {
    pub(super) fn new() -> Self {
        Self { numbers: [0; _], text: Vec::new() }
    }

    pub(crate) fn color(&self, attribute: Attribute) -> Color {
        Color(self[attribute] as u16)
    }

    pub(crate) fn area(&self) -> Area {
        let side = |attribute| self[attribute].max(0) as u32;
        Area::at(
            Point::new(self[Attribute::X], self[Attribute::Y]),
            Size::new(side(Attribute::W), side(Attribute::H)),
        )
    }
}

impl Index<Attribute> for Values {
    type Output = i32;

    fn index(&self, attribute: Attribute) -> &i32 {
        &self.numbers[attribute as usize]
    }
}

impl IndexMut<Attribute> for Values {
    fn index_mut(&mut self, attribute: Attribute) -> &mut i32 {
        &mut self.numbers[attribute as usize]
    }
}
