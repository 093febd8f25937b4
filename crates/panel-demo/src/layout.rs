//! Where each card goes. A taller screen gives its extra rows to the lower cards.

use panel_core::Size;

use crate::geometry::Rect;

/// The space between a card's edge and its content.
pub(crate) const PADDING: u16 = 16;

const GAP: u16 = 10;
const HEADER_HEIGHT: u16 = 52;
const READOUT_HEIGHT: u16 = 134;
const GAUGE_HEIGHT: u16 = 204;
const STATUS_HEIGHT: u16 = 36;
const SIDE_WIDTH: u16 = 220;

pub(crate) struct Layout {
    pub(crate) header: Rect,
    /// Everything below the header.
    pub(crate) body: Rect,

    // The overview.
    pub(crate) temperature: Rect,
    pub(crate) humidity: Rect,
    pub(crate) trend: Rect,
    pub(crate) gauge: Rect,
    pub(crate) outputs: Rect,
    pub(crate) status: Rect,

    // The set-up page.
    pub(crate) set_points: [Rect; 2],
    pub(crate) response: Rect,
    pub(crate) mode: Rect,
    pub(crate) backlight: Rect,

    // The gallery.
    pub(crate) viewer: Rect,
    pub(crate) thumbnails: Rect,
}

impl Layout {
    /// Lays out a screen of at least 800×480.
    pub(crate) fn new(size: Size) -> Self {
        let screen = Rect::new(0, 0, size.width as u16, size.height as u16);
        let top = HEADER_HEIGHT + GAP;
        let status =
            Rect::new(GAP, screen.height - GAP - STATUS_HEIGHT, screen.width - 2 * GAP, STATUS_HEIGHT);
        let main_width = status.width - GAP - SIDE_WIDTH;
        let temperature = Rect::new(GAP, top, (main_width - GAP) / 2, READOUT_HEIGHT);
        let gauge = Rect::new(status.right() - SIDE_WIDTH, top, SIDE_WIDTH, GAUGE_HEIGHT);
        let below = |card: Rect, width| {
            Rect::new(card.x, card.bottom() + GAP, width, status.y - card.bottom() - 2 * GAP)
        };
        let viewer = Rect::new(GAP, top, main_width, status.bottom() - top);
        let response = viewer.part(0, READOUT_HEIGHT + GAP, main_width, viewer.height - READOUT_HEIGHT - GAP);
        let mode = Rect::new(gauge.x, response.y, SIDE_WIDTH, (response.height - GAP) / 2);
        Self {
            body: Rect::new(0, HEADER_HEIGHT, screen.width, screen.height - HEADER_HEIGHT),
            header: Rect::new(0, 0, screen.width, HEADER_HEIGHT),
            temperature,
            humidity: Rect { x: temperature.right() + GAP, ..temperature },
            trend: below(temperature, main_width),
            gauge,
            outputs: below(gauge, SIDE_WIDTH),
            status,
            set_points: Rect { width: status.width, ..temperature }.halves(GAP),
            response,
            mode,
            backlight: Rect { y: mode.bottom() + GAP, ..mode },
            viewer,
            thumbnails: Rect { height: viewer.height, ..gauge },
        }
    }
}
