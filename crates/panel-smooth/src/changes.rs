//! A list of what was drawn, which costs little more to write than the drawing did.

use panel_core::op::Shape;
use panel_core::{Area, Damage, Drawing, Drawn, Primitive, Size};

use crate::rows;

#[derive(Debug)]
pub(crate) enum Change {
    Drawing(Drawing),
    /// The next so many of [`Changes::areas`] have the next of [`Changes::pixels`].
    Pixels {
        areas: usize,
        is_figure: bool,
    },
}

#[derive(Debug, Default)]
pub(crate) struct Changes {
    /// The screen's.
    pub(crate) size: Size,
    pub(crate) list: Vec<Change>,
    pub(crate) areas: Vec<Area>,
    pub(crate) pixels: Vec<u16>,
    /// The first change hides all that came before the list.
    covers_screen: bool,
}

impl Changes {
    pub(crate) fn record(&mut self, drawn: &Drawn<'_>) {
        let screen = Area::of(drawn.screen());
        let is_resized = std::mem::replace(&mut self.size, drawn.screen()) != drawn.screen();
        let drawing = drawn.to_drawing();
        let covers_screen =
            drawn.area() == screen && drawing.as_ref().map_or(!drawn.is_figure(), fills_its_area);
        if is_resized || covers_screen {
            self.clear();
            self.covers_screen = true;
        }
        match drawing {
            _ if is_resized => self.copy(drawn, &[screen], false),
            Some(drawing) => self.list.push(Change::Drawing(drawing)),
            None if drawn.is_figure() => {
                let mut spans = Vec::new();
                drawn.footprint(&mut |span| spans.push(span));
                self.copy(drawn, &spans, true);
            }
            None => self.copy(drawn, &[drawn.area()], false),
        }
    }

    /// Replaces the list with the pixels that it has led to, as the framebuffer of `drawn` has them.
    pub(crate) fn reduce_to_pixels(&mut self, drawn: &Drawn<'_>) {
        let mut changed = Damage::new();
        for change in &self.list {
            if let Change::Drawing(drawing) = change {
                changed.add(drawing.area());
            }
        }
        self.areas.iter().for_each(|&area| changed.add(area));
        self.clear();
        self.copy(drawn, changed.areas(), false);
    }

    /// Moves the changes of `later` to the end.
    pub(crate) fn append(&mut self, later: &mut Self) {
        self.size = later.size;
        if later.covers_screen || self.list.is_empty() {
            std::mem::swap(self, later);
        } else {
            self.list.append(&mut later.list);
            self.areas.append(&mut later.areas);
            self.pixels.append(&mut later.pixels);
        }
        later.clear();
    }

    /// Keeps the memory, so that the panel's thread seldom asks for more.
    pub(crate) fn clear(&mut self) {
        self.list.clear();
        self.areas.clear();
        self.pixels.clear();
        self.covers_screen = false;
    }

    /// The memory in use.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.list[..]) + size_of_val(&self.areas[..]) + size_of_val(&self.pixels[..])
    }

    fn copy(&mut self, drawn: &Drawn<'_>, areas: &[Area], is_figure: bool) {
        self.list.push(Change::Pixels { areas: areas.len(), is_figure });
        self.areas.extend_from_slice(areas);
        for (at, row) in areas.iter().flat_map(|&area| rows(drawn.screen(), area)) {
            let start = self.pixels.len();
            self.pixels.resize(start + row.len(), 0);
            drawn.read_row(at, &mut self.pixels[start..]);
        }
    }
}

fn fills_its_area(drawing: &Drawing) -> bool {
    matches!(
        drawing.primitive(),
        Some(Primitive::Figure { shape: Shape::Rectangle(area), filled: true, .. })
            if area.intersection(drawing.area()) == drawing.area()
    )
}
