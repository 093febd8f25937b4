//! `panel decode`, `run --trace`, `run --record` and `replay --gif`, through the real program.

use std::fs::{self, File};
use std::process::Command;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

const TAIL: &str = "CC 33 C3 3C";

fn panel(folder: &TempDir, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_panel"));
    command.args(words.split_whitespace()).current_dir(folder).env_remove("DISPLAY");
    command
}

fn succeed(folder: &TempDir, words: &str) -> String {
    let output = panel(folder, words).output().unwrap();
    assert!(output.status.success(), "{words}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A folder with the transcript `in.txt`, in which `;` is a frame's tail.
fn holding(transcript: &str) -> TempDir {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("in.txt"), transcript.replace(';', &format!(" {TAIL}\n"))).unwrap();
    folder
}

fn decode(transcript: &str, flags: &str) -> String {
    succeed(&holding(transcript), &format!("decode in.txt {flags}"))
}

fn summary(transcript: &str, dialect: &str) -> Value {
    let listing = decode(transcript, &format!("--dialect {dialect} --json"));
    serde_json::from_str(listing.lines().last().unwrap()).unwrap()
}

#[test]
fn frames_faults_and_replies_are_listed_in_order() {
    let listing = decode("AA 54 00 10 00 20 \"25 温度\"; 01 02 AA 00; AA 07 99;", "--dialect dwin-hmi");
    let wanted = [
        ["0  54 ", "(16,32)"],
        ["17  !", "2 bytes"],
        ["19  00 ", ""],
        ["<  AA 00 4F 4B", ""],
        ["25  07 unknown", "[99]"],
        ["25  !", "no such opcode"],
    ];
    for (line, [start, part]) in listing.lines().zip(wanted) {
        assert!(line.trim_start().starts_with(start) && line.contains(part), "{listing}");
    }
    assert!(listing.contains("\"25 温度\"") && listing.contains("frames: 3, bytes: 32"), "{listing}");
}

#[test]
fn a_hosts_text_cannot_steer_the_terminal() {
    for flags in ["", "--json"] {
        let listing = decode("AA 54 00 00 00 00 41 1B 5B 32 4A 07 7F 0D 42;", flags);
        assert!(listing.contains("[2J"), "{listing}");
        assert!(!listing.contains(|c: char| c.is_control() && c != '\n'), "{listing:?}");
    }
}

#[test]
fn missing_pictures_are_counted_unless_there_is_an_asset_folder() {
    let listing = decode("AA 70 05; AA 70 06;", "");
    assert!(!listing.contains('!') && listing.contains("not listed: 2 uses"), "{listing}");
    assert!(decode("AA 70 05;", "--assets .").contains("there is no picture 5"));
}

#[test]
fn wire_time_counts_start_and_stop_bits() {
    // 192 frames of 6 bytes are 1152 bytes: at 115200 baud, 10 ms for each bit of a byte.
    assert_eq!(summary(&"AA 52;".repeat(192), "dwin-hmi --size 8x8")["wire_ms"], 100.0);
    assert_eq!(summary(&"AA 52;".repeat(192), "zhongxian --size 8x8 --set baud=115200")["wire_ms"], 110.0);
}

#[test]
fn the_real_modules_limits_are_found_at_their_edges() {
    let none = json!({ "count": 0, "offsets": [] });
    let clears = |count| "AA 52;".repeat(count);
    assert_eq!(summary(&clears(24), "zhongxian")["over_queue"], none);
    assert_eq!(summary(&clears(60), "zhongxian")["over_queue"]["offsets"], json!([24 * 6]));
    assert_eq!(summary(&format!("{0} wait 500\n{0}", clears(24)), "zhongxian")["over_queue"], none);
    assert_eq!(summary(&clears(86), "xinyanfei")["over_queue"]["offsets"], json!([85 * 6]));
    assert_eq!(summary(&clears(86), "dwin-hmi")["over_queue"], Value::Null);

    let dots = |count| format!("AA 52; AA 51 {};", "00 01 00 01 ".repeat(count));
    assert_eq!(summary(&dots(62), "dwin-hmi")["over_frame_limit"], none);
    assert_eq!(summary(&dots(63), "dwin-hmi")["over_frame_limit"]["offsets"], json!([6]));
}

/// Left, top, width, height, delay and first colour of each frame.
fn film(transcript: &str) -> Vec<([u16; 5], [u8; 3])> {
    let folder = holding(transcript);
    succeed(&folder, "replay in.txt --dialect dwin-hmi --size 64x48 --gif out.gif");
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let decoder = options.read_info(File::open(folder.path().join("out.gif")).unwrap()).unwrap();
    assert_eq!((decoder.width(), decoder.height()), (64, 48));
    let frames = decoder.into_iter().map(Result::unwrap);
    frames.map(|f| ([f.left, f.top, f.width, f.height, f.delay], f.buffer[..3].try_into().unwrap())).collect()
}

#[test]
fn a_gif_holds_the_changed_rectangles_at_the_files_pace() {
    let first = "AA 5B 00 02 00 03 00 05 00 04;";
    let second = "AA 5B 00 10 00 11 00 10 00 11;";
    let blue = [0, 0, 255];
    let white = [255; 3];
    assert_eq!(
        film(&format!("wait 300\n{first} wait 500\n{second}")),
        [([0, 0, 64, 48, 30], blue), ([2, 3, 4, 2, 50], white), ([16, 17, 1, 1, 200], white)]
    );
    assert_eq!(film(&format!("{first}{second}")), [([0, 0, 64, 48, 6], blue), ([16, 17, 1, 1, 200], white)]);
}

/// Only Unix has a way to ask a child to stop.
#[cfg(unix)]
mod live {
    use std::io::{BufRead, BufReader, Read, Write};
    use std::net::TcpStream;
    use std::process::{Child, Stdio};
    use std::time::Duration;

    use panel_assets::Screenshot;
    use rustix::process::{Pid, Signal, kill_process};

    use super::*;

    struct Served(Child, String);

    impl Served {
        fn start(folder: &TempDir) -> Self {
            let flags = "run --dialect dwin-hmi --size 64x48 --baud 9600 --state state --backend none --tcp 0 --png live.png --record r.txt --trace";
            let mut child =
                panel(folder, flags).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
            let mut log = BufReader::new(child.stderr.as_mut().unwrap()).lines().map(Result::unwrap);
            let address = log.find_map(|line| {
                line.split_whitespace().find(|word| word.starts_with("127.0.0.1:")).map(String::from)
            });
            Self(child, address.unwrap())
        }

        /// Connects, sends `bytes`, waits for so many replies, and leaves.
        fn visit(&self, bytes: &[u8], replies: usize) {
            let mut host = TcpStream::connect(&self.1).unwrap();
            host.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
            host.write_all(bytes).unwrap();
            let mut heard = Vec::new();
            while heard.windows(4).filter(|four| four == b"\xCC\x33\xC3\x3C").count() < replies {
                let mut byte = [0];
                host.read_exact(&mut byte).unwrap();
                heard.extend(byte);
            }
        }

        /// Stops, replays by the recording's own header, and returns the trace and the recording.
        fn stop_and_replay(mut self, folder: &TempDir) -> (String, String) {
            kill_process(Pid::from_child(&self.0), Signal::TERM).unwrap();
            let trace = std::io::read_to_string(self.0.stdout.take().unwrap()).unwrap();
            assert!(self.0.wait().unwrap().success());
            let recording = fs::read_to_string(folder.path().join("r.txt")).unwrap();
            let flags = recording.lines().find_map(|line| line.strip_prefix("#   panel ")).unwrap();
            succeed(folder, &format!("{flags} --png replayed.png"));
            assert!(picture(folder, "live.png") == picture(folder, "replayed.png"), "{recording}");
            (trace, recording)
        }
    }

    impl Drop for Served {
        fn drop(&mut self) {
            let _ = self.0.kill();
            let _ = self.0.wait();
        }
    }

    fn picture(folder: &TempDir, name: &str) -> Screenshot {
        Screenshot::load_png(&folder.path().join(name)).unwrap()
    }

    fn frames(bodies: &[&[u8]]) -> Vec<u8> {
        bodies.iter().flat_map(|body| [b"\xAA", *body, b"\xCC\x33\xC3\x3C"].concat()).collect()
    }

    #[test]
    fn a_recording_replays_to_the_same_screen_and_replies() {
        let folder = tempdir().unwrap();
        let served = Served::start(&folder);
        // Red on green, clear, ask the time, shake hands; then the host dies in the middle of a frame.
        let first =
            [frames(&[b"\x40\xF8\x00\x07\xE0", b"\x52", b"\x9B\x5A", b"\x00"]), b"\xAA\x54\x00".to_vec()]
                .concat();
        served.visit(&first, 2);
        served.visit(&frames(&[b"\x5B\x00\x00\x00\x00\x00\x09\x00\x09", b"\xE2\x03", b"\x00"]), 1);
        let (trace, recording) = served.stop_and_replay(&folder);
        assert_eq!(picture(&folder, "replayed.png").pixels()[9..11], [0xF800, 0x07E0]);
        assert_eq!(recording.matches("expect AA 00 4F 4B").count(), 2, "{recording}");
        assert!(recording.contains("expect .. ..") && recording.contains("\n#AA 54 00\n"), "{recording}");
        assert!(trace.contains("(0,0)-(9,9)") && trace.contains("frames: 7"), "{trace}");

        // The next run shows the picture that this one has stored.
        let served = Served::start(&folder);
        served.visit(&frames(&[b"\x70\x03", b"\x00"]), 1);
        served.stop_and_replay(&folder);
        assert_eq!(picture(&folder, "replayed.png").pixels()[9..11], [0xF800, 0x07E0]);
    }
}
