//! A served panel is drawn as smooth as a replayed one, however its screen keeps up.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use panel_core::{Board, Config, Framebuffer, NoStorage, Note, Panel, Size, Watcher, dialect};
use panel_runtime::{Backend, Error, Frame, Link, Picture, Rotation, Runtime, Smoother, Viewport};

const PATIENCE: Duration = Duration::from_secs(60);
const SIZE: Size = Size::new(256, 256);

fn frame(body: &[u8]) -> Vec<u8> {
    [b"\xAA", body, b"\xCC\x33\xC3\x3C"].concat()
}

/// Text in the top half, and then so many short lines in the bottom half.
fn traffic(lines: usize) -> [Vec<u8>; 2] {
    let mut random = fastrand::Rng::with_seed(1);
    let line = |_| {
        let (x, y) = (random.u8(..240), random.u8(128..240));
        frame(&[0x56, 0, x, 0, y, 0, x + 7, 0, y + 3])
    };
    [frame(b"\x55\0\x10\0\x10Ag8"), (0..lines).flat_map(line).collect()]
}

fn enlarged(frame: &Frame) -> Picture {
    let mut viewport = Viewport::new(SIZE * 2, Rotation::Deg0);
    viewport.update(frame);
    viewport.picture().clone()
}

fn smooth(smoother: &Smoother, picture: Picture) -> Picture {
    let mut frame = Frame::default();
    frame.picture = picture;
    smoother.prepare(&mut frame);
    enlarged(&frame)
}

struct Watched(Smoother);

impl Board for Watched {
    fn send(&mut self, _bytes: &[u8]) {}

    fn observe(&mut self, note: Note<'_>) {
        self.0.note(&note);
    }
}

fn config() -> Config {
    Config::new(&dialect::DWIN_HMI).with_size(SIZE)
}

/// The exact picture of `bytes`, and the smooth one.
fn replayed(bytes: &[u8]) -> (Picture, Picture) {
    let smoother = Smoother::default();
    let surface = Framebuffer::new(vec![0; config().pixels()]);
    let mut panel = Panel::new(config(), surface, NoStorage, Watched(smoother.clone()), Default::default());
    panel.receive_all(bytes, Default::default());
    let exact = Picture::capture(&mut panel);
    (exact.clone(), smooth(&smoother, exact))
}

/// Hands over each frame, and is stuck until it is given leave to go on.
struct Paced(Sender<Frame>, Receiver<()>);

impl Backend for Paced {
    fn show(&mut self, frame: &Frame) -> Result<(), Error> {
        let _ = self.0.send(frame.clone());
        let _ = self.1.recv();
        Ok(())
    }
}

fn serve(smoother: &Smoother) -> (Runtime<NoStorage>, TcpStream) {
    let link = Link::tcp(([127, 0, 0, 1], 0).into()).unwrap();
    let host = TcpStream::connect(link.name()).unwrap();
    host.set_read_timeout(Some(PATIENCE)).unwrap();
    let runtime = Runtime::watched(config(), NoStorage, link, vec![Box::new(smoother.clone())]).unwrap();
    (runtime.with_smoother(smoother.clone()), host)
}

/// Returns once `bytes` have been drawn.
fn draw(host: &mut TcpStream, bytes: &[u8]) {
    host.write_all(&[bytes, &frame(&[0])].concat()).unwrap();
    host.read_exact(&mut [0; 17]).unwrap();
}

/// What a screen shows at last, if it is stuck while the lines are drawn.
fn shown([text, lines]: &[Vec<u8>; 2]) -> Picture {
    let (runtime, mut host) = serve(&Smoother::default());
    let stop = runtime.stop_handle();
    let (frames, seen) = mpsc::channel();
    let (go_on, leave) = mpsc::channel();
    let served = std::thread::spawn(move || runtime.run(Some(&mut Paced(frames, leave))));
    let until = |wanted: Picture| loop {
        let frame: Frame = seen.recv_timeout(PATIENCE).unwrap();
        if frame.picture == wanted {
            return frame;
        }
        go_on.send(()).unwrap();
    };
    draw(&mut host, text);
    until(replayed(text).0);
    // A last dot, so that no earlier frame has the same picture.
    let rest = [&lines[..], &frame(&[0x51, 0, 255, 0, 255])].concat();
    draw(&mut host, &rest);
    go_on.send(()).unwrap();
    let last = until(replayed(&[&text[..], &rest].concat()).0);
    drop(go_on);
    stop.stop();
    served.join().unwrap().unwrap();
    enlarged(&last)
}

/// Whether the top half, and the bottom half, have any colour but white and blue.
fn blended(picture: &Picture) -> [bool; 2] {
    let (top, bottom) = picture.pixels().split_at(picture.pixels().len() / 2);
    [top, bottom].map(|half| half.iter().any(|pixel| ![0xFFFF, 0x001F].contains(pixel)))
}

#[test]
fn a_slow_screen_catches_up() {
    assert_eq!(blended(&shown(&traffic(500))), [true, true]);
}

#[test]
fn a_screen_that_is_far_behind_gets_exact_pixels_where_it_missed_drawing() {
    // One line, and then more dots than can wait.
    let [text, line] = traffic(1);
    let dots = frame(&[&[0x51][..], &[0, 0, 0, 200].repeat(50)].concat()).repeat(10_000);
    assert_eq!(blended(&shown(&[text, [line, dots].concat()])), [true, false]);
}

#[test]
fn with_no_screen_the_last_picture_is_that_of_a_replay() {
    let bytes = traffic(10_000).concat();
    let smoother = Smoother::default();
    let (runtime, mut host) = serve(&smoother);
    let stop = runtime.stop_handle();
    let served = std::thread::spawn(move || runtime.run(None));
    draw(&mut host, &bytes);
    stop.stop();
    let last = smooth(&smoother, served.join().unwrap().unwrap());
    assert!(blended(&last) == [true, true] && last == replayed(&bytes).1);
}
