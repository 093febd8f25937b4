//! One conversation in the layouts of many tools, none of which the readers know by name.

use panel_replay::{Hex, Steps};

use crate::support::*;

const HELLO: &[u8] = b"\xAA\x00\xCC\x33\xC3\x3C";
const REPLY: &[u8] = b"\xAA\x00OK_V2.5\x03\x07\x00\x00\xCC\x33\xC3\x3C";
/// Its text has what a careless reader takes for hex, a comment, a string or a line's end.
const TEXT: &[u8] = b"\xAA\x54\x00\x0A\x00\x20 25 #\"a', AB\\ \xCC\x33\xC3\x3C";

/// A burst of bytes.
#[derive(Clone, Copy)]
struct Burst {
    millis: u32,
    is_host: bool,
    bytes: &'static [u8],
}

const BOTH: [Burst; 3] = [
    Burst { millis: 100, is_host: true, bytes: HELLO },
    Burst { millis: 100, is_host: false, bytes: REPLY },
    Burst { millis: 400, is_host: true, bytes: TEXT },
];
const HOST: [Burst; 2] = [BOTH[0], BOTH[2]];

impl Burst {
    fn mark(self, host: &'static str, panel: &'static str) -> &'static str {
        if self.is_host { host } else { panel }
    }

    fn each(self, between: &str, spell: impl Fn(u8) -> String) -> String {
        Vec::from_iter(self.bytes.iter().copied().map(spell)).join(between)
    }

    fn hex(self, between: &str) -> String {
        self.each(between, |byte| format!("{byte:02X}"))
    }

    fn clock(self) -> String {
        format!("09:15:20.{}", self.millis)
    }

    /// Rows of 16 bytes, each from its offset, its padded hex and its text.
    fn rows(self, row: impl Fn(usize, String, String) -> String) -> String {
        let row = |(index, bytes)| {
            let part = Self { bytes, ..self };
            row(16 * index, format!("{:47}", part.hex(" ")), part.each("", |byte| shown(byte, ".".into())))
        };
        Vec::from_iter(self.bytes.chunks(16).enumerate().map(row)).join("\n")
    }

    fn escaped(self, quote: u8, code: fn(u8) -> String) -> String {
        self.each("", |byte| match byte {
            b'\n' => "\\n".into(),
            _ if byte == quote || byte == b'\\' => format!("\\{}", char::from(byte)),
            _ => shown(byte, code(byte)),
        })
    }
}

fn shown(byte: u8, otherwise: String) -> String {
    if (b' '..=b'~').contains(&byte) { char::from(byte).into() } else { otherwise }
}

type Layout = fn(Burst) -> String;

/// Each file must give the host's two frames with `pause` between them, and `warned` warnings.
fn check(bursts: &[Burst], pause: &str, warned: usize, files: &[(&str, Layout)]) {
    let expected = format!("{} {pause}{}", HOST[0].hex(" "), HOST[1].hex(" "));
    let mut failures = String::new();
    for (head, layout) in files {
        let file = head.to_string() + &bursts.iter().map(|&burst| layout(burst) + "\n").collect::<String>();
        let outcome = (read(&file), warnings());
        if outcome.0.as_ref() != Ok(&expected) || outcome.1.len() != warned {
            failures += &format!("{file}gave {outcome:?}\n\n");
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn bytes_alone() {
    #[rustfmt::skip]
    check(&HOST, "", 0, &[
        // Arduino's Serial.print, with HEX, DEC and BIN.
        ("", |b| b.each(" ", |byte| format!("{byte:X}"))),
        ("", |b| b.each("\n", |byte| format!("{byte:X}"))),
        ("", |b| b.each("\n", |byte| format!("{byte:#x}"))),
        ("", |b| b.each(" ", |byte| format!("{byte}"))),
        ("", |b| b.each("\n", |byte| format!("{byte}"))),
        ("", |b| b.each(",", |byte| format!("{byte}"))),
        ("", |b| b.each(" ", |byte| format!("{byte:03}"))),
        ("", |b| b.each(" ", |byte| format!("{byte:08b}"))),
        ("", |b| b.each("", |byte| format!("[{byte:02x}]"))),
        ("", |b| b.each("", |byte| format!("{{{byte:02X}}}"))),
        ("", |b| b.each("", |byte| format!("<{byte:02X}>"))),
        ("", |b| b.each(" ", |byte| format!("${byte:02X}"))),
        // Python, JSON and Node.
        ("", |b| format!("[{}]", b.each(", ", |byte| format!("'{byte:#x}'")))),
        ("", |b| format!("[{}]", b.each(", ", |byte| format!("'{byte}'")))),
        ("", |b| format!("frame = [{}]", b.each(",\n ", |byte| format!("\"{byte:02X}\"")))),
        ("", |b| format!("b'{}'", b.hex(""))),
        ("", |b| format!("\"{}\"", b.hex(" "))),
        ("", |b| format!("<Buffer {}>", b.hex(" ").to_lowercase())),
        // jpnevulator and Termite.
        ("", |b| b.rows(|_, hex, text| format!("{hex}\t{text}"))),
        ("", |b| b.rows(|_, hex, text| format!("{hex}   {text}"))),
        ("", |b| b.rows(|_, hex, text| format!("{hex} |{text}|"))),
        // A number in no unit is no byte.
        ("", |b| format!("{},{}", 10 * b.millis, b.hex(""))),
        ("", |b| format!("{} {}", 10 * b.millis, b.hex(" "))),
        ("", |b| format!("{}: {}", 10 * b.millis, b.hex(" "))),
        ("", |b| format!("[{}] {}", b.millis, b.hex(" "))),
        ("", |b| format!("I ({}) lcd: {}", b.millis, b.hex(" "))),
        ("", |b| b.rows(|at, hex, text| format!("I (12) lcd: {:#x}   {hex}  |{text}|", 0x3FFB_1000 + at))),
    ]);
    let picocom = |b: Burst| b.each("", |byte| shown(byte, format!("[{byte:02x}]")));
    all_give(&HOST.map(|burst| burst.hex(" ")).join(" "), &[&HOST.map(picocom).concat()]);
}

#[test]
fn bytes_with_times() {
    #[rustfmt::skip]
    check(&HOST, "wait 300 ", 0, &[
        // Arduino's monitor, RealTerm, CoolTerm, minicom, HTerm and jpnevulator.
        ("", |b| format!("{} -> {}", b.clock(), b.each(" ", |byte| format!("{byte:X}")))),
        ("", |b| b.each("\n", |byte| format!("{} -> {byte}", b.clock()))),
        ("", |b| format!("\"3/4/2025 {} AM\",{}", b.clock(), b.hex(""))),
        ("", |b| format!("1741079720{},{}", b.millis, b.hex(""))),
        ("", |b| format!("\"1741079720.{}\";\"{}\"", b.millis, b.hex(" "))),
        ("", |b| format!("2025-03-04 {}\t{}", b.clock(), b.hex(" "))),
        ("", |b| format!("[2025-03-04T{}+01:00] {}", b.clock(), b.hex(" "))),
        ("", |b| format!("{}:\n{}", b.clock(), b.hex(";"))),
        ("", |b| format!("2025-03-04 {}000:\n{}", b.clock(), b.rows(|_, hex, text| format!("{hex}\t{text}")))),
        ("", |b| format!("+0.{} {}", if b.millis == 100 { 100 } else { 300 }, b.hex(" "))),
        // Analysers: DSView, and Logic 2 showing characters.
        ("Id,Time[ns],0:UART: RX/TX\n", |b| b.each("\n", |byte| format!("1,{}000000.00,{byte:02X}", b.millis))),
        ("Export\n2025-03-04\nTime(ms);Data\n", |b| b.each("\n", |byte| format!("{};{byte}", b.millis))),
        ("name,type,start_time,duration,data\n", |b| b.each("\n", |byte| match byte {
            b'"' | b'\\' | 0x7F.. | ..b' ' => format!("S,data,0.{},0,\\x{byte:02X}", b.millis),
            _ => format!("S,data,0.{},0,\"{}\"", b.millis, char::from(byte)),
        })),
    ]);
    all_give(
        "AA 52 CC 33 C3 3C wait 2000 AA 52 CC 33 C3 3C",
        &["1741079720,AA52CC33C33C\n1741079722,AA52CC33C33C"],
    );
}

#[test]
fn two_sides() {
    #[rustfmt::skip]
    check(&BOTH, "", 0, &[
        ("", |b| format!("{}: b'{}'", b.mark("TX", "RX"), b.escaped(b'\'', |byte| format!("\\x{byte:02x}")))),
        ("", |b| format!("{} bytearray(b'{}')", b.mark("<<", ">>"), b.escaped(b'\'', |byte| format!("\\x{byte:02x}")))),
        ("", |b| format!("{}: [{}]", b.mark("Sent", "Got"), b.each(", ", |byte| byte.to_string()))),
        ("", |b| format!("{} {} ({} bytes)", b.mark("MCU->LCD", "LCD->MCU"), b.hex(" "), b.bytes.len())),
        ("", |b| format!("{}: {}", b.mark("A", "B"), b.hex(" "))),
        ("", |b| format!("\"{}\",{}", b.mark("RX", "TX"), b.hex(""))),
        ("", |b| format!("/dev/pts/{}\n{}", b.mark("7", "8"), b.hex(" "))),
        // interceptty.
        ("", |b| b.each("\n", |byte| {
            let text = shown(byte, if byte == 0 { "[NUL]".into() } else { String::new() });
            format!("{}{byte:#04x} ({text})", b.mark("< ", "> \t")).replace(" ()\n", "\n")
        })),
        // Wireshark's hex dump of a stream.
        ("", |b| b.rows(|at, hex, text| {
            let start = if b.bytes == TEXT { HELLO.len() } else { 0 };
            format!("{}{:08X}  {hex}   {text}", b.mark("", "    "), start + at)
        })),
        // strace, and PulseView with each wire as the host.
        ("openat(AT_FDCWD, \"/dev/ttyS0\", O_RDWR) = 3\nwrite(1, \"hello\\n\", 6) = 6\n", |b| {
            let text = b.escaped(b'"', |byte| format!("\\{byte:03o}"));
            format!("{}(3, \"{text}\", 64) = {}", b.mark("write", "read"), b.bytes.len())
        }),
        ("", |b| b.each("\n", |byte| {
            let wire = b.mark("RX", "TX");
            format!("1-2 UART: {wire}: Start bit\n2-3 UART: {wire} bits: 1\n2-9 UART: {wire}: {byte:02X}")
        })),
        ("", |b| b.each("\n", |byte| format!("2-9 UART: {} data: {}", b.mark("TX", "RX"), shown(byte, format!("[{byte:02X}]"))))),
    ]);
}

#[test]
fn two_sides_with_times() {
    #[rustfmt::skip]
    check(&BOTH, "wait 300 ", 0, &[
        // Docklight, YAT, NetAssist, pyserial's spy://, socat 1.7.4 and a port monitor.
        ("", |b| format!("04.03.2025 {} [{}] - {} ", b.clock(), b.mark("COM4", "COM3"), b.hex(" "))),
        ("Log File (HEX) - Started 04.03.2025 09:00:00.000\n", |b| format!("04.03.2025 {} [{}] - {}", b.clock(), b.mark("TX", "RX"), b.hex(" "))),
        ("", |b| format!("({}) (COM3) ({}) {}h", b.clock(), b.mark("<<", ">>"), b.hex("h "))),
        ("", |b| format!("[2025-03-04 {}]# {} HEX/{} >>>\n{}", b.clock(), b.mark("SEND", "RECV"), b.bytes.len(), b.hex(" "))),
        ("", |b| b.rows(|at, hex, text| format!("000000.{} {}   {at:04X}  {hex} {text}", b.millis, b.mark("TX", "RX")))),
        ("", |b| {
            let rows = b.rows(|_, hex, text| format!(" {hex}  {text}"));
            format!("{} 2025/03/04 09:15:20.000{}000  length=6 from=0 to=5\n{rows}\n--", b.mark(">", "<"), b.millis)
        }),
        ("", |b| {
            let rows = b.rows(|_, hex, text| format!("    {hex}   {text}"));
            format!("[04/03/2025 {}] {} data (COM3)\n{rows}", b.clock(), b.mark("Written", "Read"))
        }),
        ("", |b| format!("2025-03-04 {}: {}\n{}", b.clock(), b.mark("mainboard", "lcd"), b.hex(" "))),
        ("", |b| format!("7 0.{} app.exe IRP_MJ_{} Serial0 SUCCESS Length {}: {}", b.millis, b.mark("WRITE", "READ"), b.bytes.len(), b.hex(" "))),
        // Programs' own logs: ESPHome, Python, Zephyr, syslog and JSON.
        ("", |b| format!("\x1B[0;36m[{}][D][uart_debug:114]: {} {}\x1B[0m", b.clock(), b.mark(">>>", "<<<"), b.hex(":"))),
        ("", |b| format!("[{}][D][uart_debug:158]: {} \"{}\"", b.clock(), b.mark(">>>", "<<<"), b.escaped(b'"', |byte| format!("\\x{byte:02X}")))),
        ("", |b| format!("2025-03-04 09:15:20,{} DEBUG lcd.link {}: {}", b.millis, b.mark("write", "read"), b.hex(""))),
        ("", |b| format!("[{},000] <dbg> lcd: {}\n{}", b.clock(), b.mark("tx", "rx"), b.rows(|_, hex, text| format!("  {hex} |{text}")))),
        ("", |b| format!("Dec 24 {} pi app[412]: {} {}", b.clock(), b.mark("TX", "RX"), b.hex(" "))),
        ("", |b| format!("{{\"t\": 0.{}, \"dir\": \"{}\", \"data\": \"{}\"}}", b.millis, b.mark("tx", "rx"), b.hex(""))),
        ("", |b| format!("0.{}\t192.0.2.{}\t{}", b.millis, b.mark("1", "2"), b.hex(""))),
        ("time,direction,data\n", |b| format!("0.{},{},{}", b.millis, b.mark("in", "out"), b.hex(" "))),
        ("Time [s],RX,TX\n", |b| b.each("\n", |byte| format!("0.{},{}{byte:#04X}{}", b.millis, b.mark("", ","), b.mark(",", "")))),
        ("", |b| {
            let text = b.each("", |byte| format!("\\x{byte:02x}"));
            format!("412 {} {}(3</dev/ttyS0>, \"{text}\", 64) = {}", b.clock(), b.mark("write", "read"), b.bytes.len())
        }),
    ]);
}

#[test]
fn words_among_the_traffic_are_left_out_with_a_warning() {
    #[rustfmt::skip]
    check(&HOST, "wait 300 ", 1, &[
        ("[09:15:00.000] tio v2.5\n[09:15:00.000] Connected\n", |b| format!("[{}] {}", b.clock(), b.hex(" "))),
        ("", |b| format!("{0} -> Drawing the page\n{0} -> {1}", b.clock(), b.hex(" "))),
        ("", |b| format!("[{0}][C][uart:9]: Stop bits: 1\n[{0}][D][uart_debug:114]: >>> {1}", b.clock(), b.hex(":"))),
    ]);
    assert_eq!(read("Starting up\nTX AA 52\nready now\nTX 01").as_deref(), Ok("AA 52 01"));
    assert_eq!(warnings(), ["line 1 and 1 more are left out: \"Starting up\" is not bytes"]);
}

#[test]
fn sigrok_with_every_annotation_and_with_characters() {
    let bits = |byte: u8| (0..8).map(|bit| format!("uart-1: {}\n", byte >> bit & 1)).collect::<String>();
    let spellings: [fn(u8) -> String; 3] =
        [|byte| format!("{byte:02X}"), |byte| shown(byte, format!("[{byte:02X}]")), |byte| byte.to_string()];
    for spell in spellings {
        let line =
            |byte| format!("uart-1: Start bit\n{}uart-1: {}\nuart-1: Stop bit\n", bits(byte), spell(byte));
        all_give("AA 30 31 20 3A 22 00 01 CC", &[&b"\xAA01 :\"\x00\x01\xCC".map(line).concat()]);
    }
}

#[test]
fn a_write_counts_as_far_as_it_succeeded() {
    let trace = "write(3, \"\\252R\", 2) = -1 EAGAIN (Resource temporarily unavailable)\n\
                 write(3, \"\\252R\\314\", 3) = 2\nread(3, \"\\177ELF\"..., 832) = 832\n\
                 [pid 7] write(3, \"\\3143\\303<\", 4 <unfinished ...>\n+++ exited with 0 +++";
    all_give("AA 52 CC 33 C3 3C", &[trace]);
}

#[test]
fn frames_with_a_length_tell_the_sides_too() {
    let (write, read) = ("5A A5 06 82 20 00 FF FF FF", "5A A5 04 83 20 10 01");
    let log = format!("[B] 5A A5 06 83 10 01 01 00 0A\n[A] {write}\n[B] 5A A5 03 82 4F 4B\n[A] {read}");
    all_give(&format!("{write} {read}"), &[&log, "90 165 6 130 32 0 255 255 255\n90 165 4 131 32 16 1"]);
    // Its text looks like hex, and it has no tail.
    let raw = b"\x5A\xA5\x0E\x82\x20\x20AA 52 CC 33";
    assert_eq!(told(Steps::detect(&raw[..])), Ok(Hex(raw).to_string()));
}
