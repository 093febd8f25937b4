//! Pictures from the module's flash, each shown with one short frame.

use super::Page;
use crate::artwork::{ARTWORKS, Artwork, Atlas};
use crate::encoder::Encoder;
use crate::geometry::Rect;
use crate::layout::{Layout, PADDING};
use crate::model::{ButtonAction, Model};
use crate::theme::{CAPTION, CYAN, LABEL};
use crate::widgets::{Button, Face, Field, card, titled_card};

const TOP: u16 = 40;
/// The room for a thumbnail's border.
const BORDER: u16 = 5;

pub(super) struct Gallery {
    atlas: Atlas,
    viewer: Rect,
    shown: Option<usize>,
    chinese: Field,
    english: Field,
    frame: Field,
}

impl Gallery {
    pub(super) fn open(out: &mut Encoder, layout: &Layout, buttons: &mut Vec<Button>) -> Self {
        let atlas = Atlas::new(layout);
        let Rect { width, height, .. } = atlas.thumbnail;
        titled_card(out, layout.thumbnails, ("图片", "STORED PICTURES"));
        for (index, artwork) in ARTWORKS.iter().enumerate() {
            let top = TOP + index as u16 * (height + 2 * BORDER + 2);
            out.cut(artwork.number, atlas.thumbnail, layout.thumbnails.at(PADDING, top));
            let area = layout.thumbnails.part(
                PADDING - BORDER,
                top - BORDER,
                width + 2 * BORDER,
                height + 2 * BORDER,
            );
            buttons.push(Button::new(area, Face::Border, CYAN, ButtonAction::View(index)));
        }
        let viewer = layout.viewer;
        card(out, viewer);
        Self {
            atlas,
            viewer,
            shown: None,
            chinese: Field::new(viewer.at(PADDING, 12), LABEL),
            english: Field::new(viewer.at(PADDING + 40, 12), CAPTION),
            frame: Field::new(viewer.at(PADDING, TOP + atlas.full.height + 11), CAPTION.ink(CYAN)),
        }
    }
}

impl Page for Gallery {
    fn update(&mut self, out: &mut Encoder, model: &Model, _now: u64) {
        if self.shown.replace(model.artwork) == Some(model.artwork) {
            return;
        }
        let Artwork { number, name: (chinese, english), .. } = &ARTWORKS[model.artwork];
        let frame = out.cut(*number, self.atlas.full, self.viewer.at(PADDING, TOP));
        let hex: Vec<String> = frame.iter().map(|byte| format!("{byte:02X}")).collect();
        self.frame.show(out, hex.join(" "));
        self.chinese.show(out, (*chinese).to_owned());
        self.english.show(out, format!("{english:24}"));
    }
}
