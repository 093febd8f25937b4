//! `panel detect`, on files and on a line.

use std::fs;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::thread;
use std::time::Duration;

use panel_core::{Config, NoStorage, dialect};
use panel_replay::{Action, Record, Replay, Steps};

fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_panel"));
    command.arg("detect").stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn report(output: Output, status: i32) -> String {
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{text}");
    text
}

fn detect(input: impl AsRef<[u8]>, status: i32) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, input).unwrap();
    report(command().arg(file.path()).output().unwrap(), status)
}

/// A transcript of classic frames.
fn frames(bodies: &[&str]) -> String {
    bodies.iter().map(|body| format!("AA {body} CC 33 C3 3C\n")).collect()
}

fn count_frames(transcript: &Path, dialect: &'static dialect::Dialect) -> usize {
    let mut replay = Replay::new(Config::new(dialect), NoStorage);
    let mut record = Record::default();
    for step in Steps::detect(fs::File::open(transcript).unwrap()).unwrap().map(Result::unwrap) {
        if matches!(step.action, Action::Send(_) | Action::Wait(..=1000)) {
            replay.step(&step, &mut record).unwrap();
        }
    }
    replay.finish(&mut record).unwrap();
    record.opcodes.len()
}

#[test]
fn every_golden_transcript_of_ten_frames_gives_its_dialect_or_a_tie_with_it() {
    let mut misses = Vec::new();
    for dialect in dialect::ALL {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests").join(dialect.name);
        let mut tried = 0;
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.extension() != Some("txt".as_ref()) || count_frames(&path, dialect) < 10 {
                continue;
            }
            tried += 1;
            let text = String::from_utf8(command().arg(&path).output().unwrap().stdout).unwrap();
            let tie = text.lines().find(|line| line.starts_with("ties with:")).unwrap_or_default();
            if !text.split(' ').take(1).chain(tie.split(' ')).any(|word| word == dialect.name) {
                misses.push(format!("{}\n{text}", path.display()));
            }
        }
        assert!(tried > 0, "{}", dialect.name);
    }
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
fn nothing_fits_noise_or_an_empty_file() {
    let mut random = fastrand::Rng::with_seed(9);
    let mut noise = |length| (0..length).map(|_| random.u8(..)).collect::<Vec<u8>>();
    let unknown = frames(&["FB 01"; 20]).into_bytes();
    for input in [vec![], noise(300), noise(1 << 20), vec![0; 5000], vec![0xAA; 5000], unknown] {
        assert!(detect(input, 1).starts_with("nothing fits"));
    }
}

#[test]
fn the_screen_pictures_and_fonts_are_reported() {
    let text =
        detect(frames(&["70 03", "70 04", "70 05", "70 09", "5B 0000 0000 027F 01DF", "53 0008 0008 41"]), 0);
    for wanted in ["screen: 640x480 ", "pictures: 3-5, 9\n", "fonts: 8x8\n"] {
        assert!(text.contains(wanted), "{wanted} is not in {text}");
    }
}

#[test]
fn a_curve_counts_towards_the_screen() {
    let text = detect(frames(&["74 0010 0000 01DF 0000 003F FFE0"]), 0);
    assert!(text.contains("x reaches 16 and y 479"), "{text}");
}

#[test]
fn a_printer_has_an_upright_screen_and_icons() {
    let text = detect(frames(&["01 0000", "05 01 FFFF 0000 0000 010F 01DF", "23 0010 0010 89 07"]), 0);
    assert!(text.starts_with("dwin-t5uic1 "), "{text}");
    assert!(text.contains("screen: 272x480 ") && text.contains("icons of library 9: 7\n"), "{text}");
}

#[test]
fn a_tie_puts_the_most_widespread_first_and_compares_the_screens() {
    let text = detect(frames(&["40 FFFF 001F", "52", "56 0000 0000 0040 0040"]), 0);
    assert!(text.starts_with("dwin-hmi ") && text.contains("xinyanfei (draws the same)"), "{text}");
    // It starts with a black screen, and the others with a blue one.
    assert!(text.contains("zhongxian (draws differently)"), "{text}");
}

#[test]
fn a_module_on_a_shared_bus_is_found_with_its_address() {
    let text = detect("A3 50 FFFF 001F CC 33 C3 3C\n".repeat(3), 0);
    assert!(text.starts_with("chunfung ") && text.contains("--set address=A3"), "{text}");
}

#[test]
fn a_wrapped_frame_is_not_taken_for_the_bare_one_inside_it() {
    assert!(detect("80 00 1B 98\n", 0).starts_with("levetop "));
    let text = detect("AA 80 00 1B 98 E4 1B 11 EE\n", 0);
    assert!(text.starts_with("levetop-framed ") && !text.contains("ties with"), "{text}");
    assert!(text.contains("definitions of 80h: 0\n"), "{text}");
}

#[test]
fn nothing_fits_sound_frames_around_noise() {
    let mut random = fastrand::Rng::with_seed(9);
    let bodies: Vec<String> = (0..200).map(|_| format!("{:016X}", random.u64(..))).collect();
    let text = detect(frames(&bodies.iter().map(String::as_str).collect::<Vec<_>>()), 1);
    assert!(text.starts_with("nothing fits"), "{text}");
}

#[test]
fn an_uploaded_font_is_not_noise() {
    let output =
        command().arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/dwin-hmi/font-upload.txt")).output();
    assert!(report(output.unwrap(), 0).starts_with("dwin-hmi "));
}

#[test]
fn what_cannot_be_opened_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let absent = folder.path().join("absent");
    assert!(report(command().arg(&absent).output().unwrap(), 2).contains("absent"));
    assert!(
        report(command().arg("--port").arg(&absent).output().unwrap(), 2).contains("plug the adapter in")
    );
}

/// Listens to a host that repeats `bytes` at `baud`, and checks that it is sent nothing.
#[cfg(target_os = "linux")]
fn listen_to(bytes: &[u8], baud: u32, timeout: &str) -> Output {
    use rustix::fs::{Mode, OFlags};
    use rustix::pty::{self, OpenptFlags};
    use rustix::termios::{self, OptionalActions};

    let host = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    pty::grantpt(&host).and(pty::unlockpt(&host)).unwrap();
    rustix::fs::fcntl_setfl(&host, OFlags::NONBLOCK).unwrap();
    let device = pty::ptsname(&host, Vec::new()).unwrap().into_string().unwrap();
    let _kept_open = rustix::fs::open(&device, OFlags::RDWR | OFlags::NOCTTY, Mode::empty()).unwrap();
    // A fresh terminal echoes, and `panel` has to turn that off. The host starts once it has left this rate.
    let mut settings = termios::tcgetattr(&host).unwrap();
    settings.set_speed(50).unwrap();
    termios::tcsetattr(&host, OptionalActions::Now, &settings).unwrap();

    let mut panel = command().args(["--port", &device, "--timeout", timeout]).spawn().unwrap();
    let mut random = fastrand::Rng::with_seed(9);
    while panel.try_wait().unwrap().is_none() {
        let heard = match termios::tcgetattr(&host).unwrap().output_speed() {
            50 => Vec::new(),
            rate if rate == baud => bytes.to_vec(),
            _ => bytes.iter().map(|_| random.u8(..)).collect(),
        };
        let _ = rustix::io::write(&host, &heard);
        thread::sleep(Duration::from_millis(20));
    }
    assert_eq!(rustix::io::read(&host, &mut [0; 64]), Err(rustix::io::Errno::AGAIN));
    panel.wait_with_output().unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn a_line_gives_its_rate_and_is_sent_nothing() {
    let handshake_and_icon = b"\xAA\x00\xCC\x33\xC3\x3C\xAA\x23\x00\x10\x00\x10\x89\x07\xCC\x33\xC3\x3C";
    let text = report(listen_to(handshake_and_icon, 19_200, "120"), 0);
    assert!(text.starts_with("dwin-t5uic1 fits at 19200 baud"), "{text}");
}

#[test]
#[cfg(target_os = "linux")]
fn nothing_fits_a_silent_line_or_an_unknown_rate() {
    assert!(report(listen_to(b"", 9600, "1"), 1).starts_with("nothing fits: the line was silent"));
    assert!(report(listen_to(b"\xAA\x52\xCC\x33\xC3\x3C", 12_345, "2"), 1).starts_with("nothing fits"));
}
