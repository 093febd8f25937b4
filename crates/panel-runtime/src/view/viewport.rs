//! The panel's picture as one screen shows it.

use panel_core::{Area, Damage, Size};
use panel_smooth::{Placement, Sketch};

use super::color::Dimmer;
use super::layout::Layout;
use super::scaler::Scaler;
use crate::{Frame, Notice, Picture, Rotation, TouchMap};

/// A screen's pixels: the picture turned, and as large as fits with its shape kept, between black bars.
///
/// Each pixel is the average of the part of the picture that it covers, so small text survives
/// shrinking and edges stay sharp when enlarged. At the picture's own size every pixel is exact.
/// A frame that a [`Smoother`](crate::Smoother) has prepared has its shapes and text drawn anew instead.
#[derive(Debug)]
pub struct Viewport {
    /// Holds the layout that is wanted.
    map: TouchMap,
    dimming: bool,
    picture: Picture,
    /// The layout that `picture` has.
    drawn: Option<(Layout, Scaler)>,
    /// The backlight that `picture` has.
    backlight: u16,
    /// The notice that `picture` has.
    notice: Option<Notice>,
}

impl Viewport {
    /// A black screen. `screen` is its size as it counts its own pixels, whatever the rotation. A side of
    /// zero counts as one pixel.
    pub fn new(screen: Size, rotation: Rotation) -> Self {
        let screen = at_least_a_pixel(screen);
        let picture = Picture::black(screen);
        let map = TouchMap::new(Layout { panel: rotation.turn_size(screen), screen, rotation });
        Self { map, dimming: false, picture, drawn: None, backlight: Frame::FULL_BACKLIGHT, notice: None }
    }

    /// Whether to apply the backlight to the pixels, for a screen that cannot dim itself. It is off at
    /// first, and takes effect at the next [`Self::update`].
    pub fn set_dimming(&mut self, on: bool) {
        self.dimming = on;
    }

    /// Follows a screen that has changed its size: touches at once, and the picture at the next [`Self::update`].
    pub fn resize(&mut self, screen: Size) {
        self.map.set_layout(Layout { screen: at_least_a_pixel(screen), ..self.map.layout() });
    }

    /// Takes in a frame, working only on its damage, so it must see every frame. Returns the areas of the
    /// screen that it has redrawn: the whole screen at first, and whenever a size or the notice has changed.
    pub fn update(&mut self, frame: &Frame) -> Damage {
        let mut damage = Damage::new();
        if frame.picture.pixels().is_empty() {
            return damage;
        }
        let layout = Layout { panel: frame.picture.size(), ..self.map.layout() };
        let backlight = if self.dimming { frame.backlight } else { Frame::FULL_BACKLIGHT };
        let shown = layout.letterbox().area();
        let scaler = match self.drawn.take() {
            Some((drawn, scaler)) if drawn == layout && self.notice == frame.notice => scaler,
            _ => {
                self.map.set_layout(layout);
                self.notice.clone_from(&frame.notice);
                self.picture = Picture::black(layout.screen);
                damage.add(Area::of(layout.screen));
                Scaler::new(layout)
            }
        };
        if std::mem::replace(&mut self.backlight, backlight) != backlight {
            damage.add(shown);
        }
        for &area in frame.damage.areas() {
            damage.add(layout.letterbox().to_screen(layout.rotation.turn_area(area, layout.panel)));
        }

        let dimmer = Dimmer::new(backlight);
        let sketch = frame.sketch.as_deref().filter(|sketch| sketch.size() == layout.panel);
        let source = sketch.map_or(frame.picture.pixels(), Sketch::ground);
        for area in damage.areas() {
            let area = area.intersection(shown);
            for (start, line) in self.picture.rows_mut(area) {
                scaler.scale(source, start, line);
            }
            if let Some(sketch) = sketch {
                let placement = Placement::new(layout.screen, shown, layout.rotation as u8);
                sketch.draw(placement, area, self.picture.pixels_mut());
            }
            if let Some(dimmer) = &dimmer {
                for (_, line) in self.picture.rows_mut(area) {
                    dimmer.dim(line);
                }
            }
        }
        if let Some(notice) = self.notice.as_ref().filter(|_| !damage.is_empty()) {
            damage.add(notice.draw(&mut self.picture, layout.rotation));
        }
        self.drawn = Some((layout, scaler));
        damage
    }

    /// Every pixel of the screen.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// The way back, from the screen's pixels to the panel's.
    pub fn touch_map(&self) -> TouchMap {
        self.map.clone()
    }
}

fn at_least_a_pixel(size: Size) -> Size {
    size.component_max(Size::new(1, 1))
}
