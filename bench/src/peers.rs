//! The panel, which starts from bytes, beside libraries that are called directly.

use std::hint::black_box;

use anyhow::{Context, Result};
use embedded_graphics::framebuffer::Framebuffer;
use embedded_graphics::image::{Image, ImageRawLE};
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::pixelcolor::raw::{LittleEndian, RawU16};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, Line, PrimitiveStyle, Rectangle};
use panel_core::dialect::DWIN_HMI;
use tiny_skia::{BlendMode, FillRule, Paint, PathBuilder, Pixmap, PixmapPaint, Rect, Stroke, Transform};
use u8g2_fonts::types::{FontColor, VerticalPosition};
use u8g2_fonts::{FontRenderer, fonts};

use crate::frames::{CHINESE, frame};
use crate::module::{HEIGHT, Module, WIDTH, page};
use crate::pixman::Pixman;
use crate::timing::{best_times, rounded};
use crate::{heading, verdict};

const SLICE: &str = "slice";
const PIXMAN: &str = "pixman";
const SKIA: &str = "tiny-skia";
const EMBEDDED_GRAPHICS: &str = "embedded-graphics";
const U8G2: &str = "u8g2-fonts";

/// Its two bytes differ, so that no fill becomes a `memset`.
const INK: u16 = 0xFD20;
const COLOR: Rgb565 = Rgb565::new(31, 41, 0);
const IDENTITY: Transform = Transform { sx: 1.0, kx: 0.0, ky: 0.0, sy: 1.0, tx: 0.0, ty: 0.0 };

type EmbeddedFramebuffer = Framebuffer<Rgb565, RawU16, LittleEndian, WIDTH, HEIGHT, { 2 * WIDTH * HEIGHT }>;
type Peer<'a> = (&'static str, &'a mut dyn FnMut());

/// A screen for each peer.
struct Screens {
    slice: Vec<u16>,
    pixman: Option<Pixman>,
    skia: Pixmap,
    plain: Box<EmbeddedFramebuffer>,
}

pub(crate) fn compare() -> Result<()> {
    let mut screens = Screens {
        slice: vec![0; WIDTH * HEIGHT],
        pixman: Pixman::load(),
        skia: Pixmap::new(WIDTH as u32, HEIGHT as u32).context("no pixmap")?,
        plain: Box::new(EmbeddedFramebuffer::new()),
    };
    heading(&["Work", "panel, µs", "Peers, µs (their time ÷ panel's)", "Target", "Result"]);
    screens.fill("clear", &frame(&[0x52], &[], &[]), [0, 0, WIDTH, HEIGHT], (SLICE, 1.0 / 1.2))?;
    screens.page()?;
    screens.fill(
        "fill 200×100",
        &frame(&[0x5B], &[50, 50, 249, 149], &[]),
        [50, 50, 200, 100],
        (PIXMAN, 1.0 / 1.5),
    )?;
    screens.disc()?;
    screens.line()?;
    screens.text()
}

/// Prints a row. The target is a peer, and the least that its time may be as a multiple of the panel's.
fn row(work: &str, bytes: &[u8], (reference, least): (&str, f64), peers: Vec<Peer<'_>>) -> Result<()> {
    let mut module = Module::new(&DWIN_HMI);
    module.run_checked(&frame(&[0x40], &[INK, !INK], &[]))?;
    module.draw(bytes)?;
    let mut ours = || module.run(bytes);
    let mut names = Vec::new();
    let mut candidates: Vec<&mut dyn FnMut()> = vec![&mut ours];
    for (name, run) in peers {
        names.push(name);
        candidates.push(run);
    }
    let times = best_times(&mut candidates);
    let mut cells = Vec::new();
    let mut result = "not installed";
    for (name, &time) in names.into_iter().zip(&times[1..]) {
        cells.push(format!("{name} {} ({}×)", rounded(time), rounded(time / times[0])));
        if name == reference {
            result = verdict(time / times[0] >= least);
        }
    }
    let target = match least {
        ..1.0 => format!("within {:.1}× of {reference}", 1.0 / least),
        1.0 => format!("no slower than {reference}"),
        _ => format!("{least}× faster than {reference}"),
    };
    println!("| {work} | {} | {} | {target} | {result} |", rounded(times[0]), cells.join(", "));
    Ok(())
}

/// tiny-skia's quickest: opaque, and with hard edges like the panel's.
fn paint() -> Paint<'static> {
    let mut paint = Paint { anti_alias: false, ..Paint::default() };
    paint.set_color_rgba8(255, 165, 0, 255);
    paint
}

impl Screens {
    fn fill(&mut self, work: &str, bytes: &[u8], area: [usize; 4], target: (&str, f64)) -> Result<()> {
        let [x, y, width, height] = area;
        let rect = Rect::from_xywh(x as f32, y as f32, width as f32, height as f32).context("no area")?;
        let rectangle =
            Rectangle::new(Point::new(x as i32, y as i32), Size::new(width as u32, height as u32));
        let mut limit = || {
            let rows = black_box(&mut self.slice[y * WIDTH..][..height * WIDTH]);
            match width {
                WIDTH => rows.fill(INK),
                _ => rows.chunks_mut(WIDTH).for_each(|row| row[x..][..width].fill(INK)),
            }
        };
        let mut skia = || black_box(&mut self.skia).fill_rect(rect, &paint(), IDENTITY, None);
        let mut plain = || _ = black_box(&mut *self.plain).fill_solid(black_box(&rectangle), COLOR);
        let mut peers: Vec<Peer<'_>> =
            vec![(SLICE, &mut limit), (SKIA, &mut skia), (EMBEDDED_GRAPHICS, &mut plain)];
        let Some(pixman) = &mut self.pixman else { return row(work, bytes, target, peers) };
        let mut pixman = || pixman.fill(area, INK);
        peers.insert(1, (PIXMAN, &mut pixman));
        row(work, bytes, target, peers)
    }

    fn page(&mut self) -> Result<()> {
        let pixels = page();
        let pixmap = self.skia.clone();
        let bytes: Vec<u8> = pixels.iter().copied().flat_map(u16::to_le_bytes).collect();
        let raw = ImageRawLE::new(&bytes, WIDTH as u32);
        let copy = PixmapPaint { blend_mode: BlendMode::Source, ..PixmapPaint::default() };
        let mut limit = || black_box(&mut self.slice).copy_from_slice(&pixels);
        let mut skia = || black_box(&mut self.skia).draw_pixmap(0, 0, pixmap.as_ref(), &copy, IDENTITY, None);
        let mut plain = || _ = Image::new(&raw, Point::zero()).draw(black_box(&mut *self.plain));
        let peers: Vec<Peer<'_>> =
            vec![(SLICE, &mut limit), (SKIA, &mut skia), (EMBEDDED_GRAPHICS, &mut plain)];
        row("show a cached page", &frame(&[0x70, 1], &[], &[]), (SLICE, 1.0 / 1.2), peers)
    }

    fn disc(&mut self) -> Result<()> {
        let path = PathBuilder::from_circle(400.0, 240.0, 100.0).context("no circle")?;
        let circle = Circle::with_center(Point::new(400, 240), 201);
        let style = PrimitiveStyle::with_fill(COLOR);
        let mut skia =
            || black_box(&mut self.skia).fill_path(&path, &paint(), FillRule::Winding, IDENTITY, None);
        let mut plain = || _ = black_box(circle).into_styled(style).draw(black_box(&mut *self.plain));
        let peers: Vec<Peer<'_>> = vec![(SKIA, &mut skia), (EMBEDDED_GRAPHICS, &mut plain)];
        row("disc of radius 100", &frame(&[0x57, 3], &[400, 240], &[100]), (SKIA, 2.0), peers)
    }

    fn line(&mut self) -> Result<()> {
        let mut path = PathBuilder::new();
        path.move_to(50.0, 40.0);
        path.line_to(750.0, 440.0);
        let path = path.finish().context("no line")?;
        let hairline = Stroke { width: 0.0, ..Stroke::default() };
        let line = Line::new(Point::new(50, 40), Point::new(750, 440));
        let style = PrimitiveStyle::with_stroke(COLOR, 1);
        let mut skia = || black_box(&mut self.skia).stroke_path(&path, &paint(), &hairline, IDENTITY, None);
        let mut plain = || _ = black_box(line).into_styled(style).draw(black_box(&mut *self.plain));
        let peers: Vec<Peer<'_>> = vec![(SKIA, &mut skia), (EMBEDDED_GRAPHICS, &mut plain)];
        row("line of 700×400", &frame(&[0x56], &[50, 40, 750, 440], &[]), (EMBEDDED_GRAPHICS, 1.0), peers)
    }

    fn text(&mut self) -> Result<()> {
        let font = FontRenderer::new::<fonts::u8g2_font_wqy16_t_gb2312>();
        let at = Point::new(100, 100);
        let color = FontColor::Transparent(COLOR);
        let mut u8g2 = || {
            font.render(black_box(CHINESE.1), at, VerticalPosition::Top, color, black_box(&mut *self.plain))
                .expect("the font has all of GB2312");
        };
        let bytes = frame(&[0x54], &[100, 100], CHINESE.0);
        row("12 Chinese characters, 16 pixels", &bytes, (U8G2, 3.0), vec![(U8G2, &mut u8g2)])
    }
}
