//! What the screen says before the host has been understood.

use std::io::Write;
use std::net::TcpStream;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use panel_core::{Area, Config, NoStorage, Size, dialect};
use panel_runtime::{Backend, Error, Frame, Link, Notice, Picture, Rotation, Runtime, StopHandle, Viewport};

struct Recorder(Sender<Frame>);

impl Backend for Recorder {
    fn show(&mut self, frame: &Frame) -> Result<(), Error> {
        let _ = self.0.send(frame.clone());
        Ok(())
    }
}

fn serve(link: Link) -> (Receiver<Frame>, StopHandle, JoinHandle<Picture>) {
    let runtime = Runtime::new(Config::new(&dialect::DWIN_HMI), NoStorage, link).unwrap();
    let (sender, frames) = mpsc::channel();
    let stop = runtime.stop_handle();
    (frames, stop, thread::spawn(move || runtime.run(Some(&mut Recorder(sender))).unwrap()))
}

fn wait_for(frames: &Receiver<Frame>, words: Option<&str>) -> Frame {
    loop {
        let frame = frames.recv_timeout(Duration::from_secs(60)).unwrap();
        match (&frame.notice, words) {
            (Some(notice), Some(words)) if notice.detail.contains(words) => return frame,
            (None, None) => return frame,
            _ => {}
        }
    }
}

fn is_plain(picture: &Picture) -> bool {
    picture.pixels().iter().all(|pixel| *pixel == picture.pixels()[0])
}

#[test]
fn it_names_the_link_then_says_what_to_check_and_goes_at_the_first_frame() {
    let link = Link::tcp(([127, 0, 0, 1], 0).into()).unwrap();
    let address = link.name().to_owned();
    let (frames, stop, served) = serve(link);
    let silent = wait_for(&frames, Some("check that the host connects"));
    assert_eq!(silent.notice.unwrap().heading, format!("dwin-hmi at 115200 baud on {address}"));
    assert!(is_plain(&silent.picture));

    let mut host = TcpStream::connect(address).unwrap();
    host.write_all(b"noise").unwrap();
    wait_for(&frames, Some("no valid frame"));
    host.write_all(b"\xAA\x00\xCC\x33\xC3\x3C").unwrap();
    wait_for(&frames, None);
    stop.stop();
    served.join().unwrap();
}

#[test]
fn the_last_picture_never_has_it() {
    let (frames, stop, served) = serve(Link::pty(None).unwrap());
    wait_for(&frames, Some(""));
    stop.stop();
    assert!(is_plain(&served.join().unwrap()));
}

#[test]
#[cfg(unix)]
fn a_port_is_named_with_its_device_and_refuses_a_second_panel() {
    let folder = tempfile::tempdir().unwrap();
    let line = Link::pty(None).unwrap();
    let alias = folder.path().join("serial0");
    std::os::unix::fs::symlink(line.name(), &alias).unwrap();
    let (frames, stop, served) = serve(Link::serial(&alias).unwrap());
    let heading = wait_for(&frames, Some("")).notice.unwrap().heading;
    assert!(heading.ends_with(&format!("serial0 ({})", line.name())), "{heading}");

    let refusal = Link::serial(line.name().as_ref()).unwrap_err().to_string();
    assert!(refusal.contains("another program has it") && refusal.contains("systemctl stop panel"));
    stop.stop();
    served.join().unwrap();
    Link::serial(&alias).unwrap();
}

#[test]
fn it_turns_with_the_picture_and_leaves_no_trace() {
    let mut frame = Frame::default();
    frame.backlight = Frame::FULL_BACKLIGHT;
    frame.picture = Picture::from_pixels(Size::new(20, 80), vec![0x001F; 1600]).unwrap();
    frame.damage.add(Area::of(frame.picture.size()));
    let shown = |viewport: &mut Viewport, frame: &Frame| {
        viewport.update(frame);
        viewport.picture().pixels().to_vec()
    };
    let [mut upright, mut turned] =
        [Rotation::Deg0, Rotation::Deg180].map(|rotation| Viewport::new(Size::new(320, 240), rotation));
    let bare = shown(&mut upright, &frame);

    frame.notice = Some(Notice::new("heading", "detail"));
    let mut noticed = shown(&mut upright, &frame);
    assert!(noticed.contains(&0xFFFF) && noticed[160] == 0x001F);
    noticed.reverse();
    assert!(noticed == shown(&mut turned, &frame));

    frame.notice = None;
    frame.damage = Default::default();
    assert!(shown(&mut upright, &frame) == bare);
}
