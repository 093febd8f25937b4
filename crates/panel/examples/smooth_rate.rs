//! Measures smooth drawing of each demo on a 1920×1080 screen in memory, on one thread.

use std::time::Instant;

use panel_assets::{Assets, State, Store};
use panel_core::{Area, Board, Config, Framebuffer, Note, Panel, Size, Watcher, dialect};
use panel_demo::Host;
use panel_runtime::{Frame, Picture, Rotation, Smoother, Viewport};
use tempfile::TempDir;

const SCREEN: Size = Size::new(1920, 1080);
const FRAMES: u64 = 100;

struct Watched(Smoother, Vec<u8>);

impl Board for Watched {
    fn send(&mut self, _bytes: &[u8]) {}

    fn ram(&mut self) -> &mut [u8] {
        &mut self.1
    }

    fn observe(&mut self, note: Note<'_>) {
        self.0.note(&note);
    }
}

fn main() -> anyhow::Result<()> {
    for name in ["dwin-hmi", "dwin-t5uic1", "levetop"] {
        let [changes, whole] = [rate(name, false)?, rate(name, true)?];
        println!("{name}: {changes:.0} frames a second, or {whole:.0} if every pixel is drawn again");
    }
    Ok(())
}

/// Frames a second, from the host's bytes to the screen's pixels.
fn rate(name: &str, whole: bool) -> anyhow::Result<f64> {
    let Some((dialect, Some(mut host))) = dialect::by_name(name).map(|found| (found, Host::new(found)))
    else {
        anyhow::bail!("there is no demo in {name}");
    };
    let mut config = Config::new(dialect);
    config.factory = host.settings();
    let mut state = State::in_memory();
    let folder = TempDir::new()?;
    for (key, record) in host.pictures() {
        state.insert(key, &record)?;
    }
    for (file, bytes) in host.files() {
        std::fs::write(folder.path().join(file), bytes)?;
    }
    let store = Store::new(state, Assets::open(folder.path(), dialect)?);
    let smoother = Smoother::default();
    let surface = Framebuffer::new(vec![0; config.pixels()]);
    let board = Watched(smoother.clone(), vec![0; dialect.profile.ram]);
    let mut panel = Panel::new(config, surface, store, board, Default::default());
    let mut frame = Frame::default();
    let mut viewport = Viewport::new(SCREEN, Rotation::Deg0);

    let start = Instant::now();
    for millis in (0..FRAMES * Host::TICK_MILLIS).step_by(Host::TICK_MILLIS as usize) {
        let bytes = if millis == 0 { host.start() } else { host.tick(millis) };
        panel.receive_all(&bytes, panel_core::Instant::from_millis(millis));
        frame.picture = Picture::capture(&mut panel);
        frame.damage = panel.take_damage();
        if whole {
            frame.damage.add(Area::of(panel.size()));
        }
        smoother.prepare(&mut frame);
        std::hint::black_box(viewport.update(&frame));
    }
    let taken = start.elapsed();
    Ok(FRAMES as f64 / taken.as_secs_f64())
}
