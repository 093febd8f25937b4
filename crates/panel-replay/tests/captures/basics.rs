//! Each kind of capture, in its plainest forms.

use std::io::{self, Read};

use panel_replay::{Action, Format, Steps};

use crate::support::*;

const CLEAR: &str = "AA 52 CC 33 C3 3C";

#[test]
fn hex_is_read_however_it_is_spelt() {
    all_give(
        CLEAR,
        &[
            "aa52cc33\nc33c\n",
            "  0xaa, 0x52, 0XCC, 0x33, 0xc3, 0x3c\n",
            "0xAA0x520xCC0x330xC30x3C",
            "AA-52-CC-33-C3-3C",
            "aa:52:cc:33:c3:3c",
            "AAH 52H CCH 33H C3H 3CH",
            r"\xAA\x52\xcc\x33\xC3\x3C",
            r#""\xAA\x52" "\xCC\x33\xC3\x3C""#,
            r"frame = b'\xaaR\xcc3\xc3<'",
            "AA 52 // 清屏\nCC 33 C3 3C",
            "[170, 82, 204, 51, 195, 60]",
            "unsigned char a_bin[] = {\n  0xaa, 0x52, 0xcc, 0x33, 0xc3, 0x3c\n};\nunsigned int a_bin_len = 6;\n",
            "#include <stdint.h>\n/* 清屏 0x11\n * 12:00:00 */\nstatic const uint8_t add[6] =\n{ 0xAAu, 'R', // 22\n (uint8_t)0xCC, 51, 0xC3, 0x3C, };",
        ],
    );
}

#[test]
fn offsets_and_text_columns_are_not_data() {
    all_give(
        CLEAR,
        &[
            "00000000: aa52 cc33 c33c                           .R.3.<\n",
            "$ xxd -g1 -u a\n00000000: AA 52 CC 33 C3 3C                                .R.3.<\n",
            "00000120  aa 52 cc 33 c3 3c                                 |.R.3.<|\n00000126\n",
            "0000000 52aa 33cc 3cc3                         \n0000006\n",
            "000000 aa 52 cc 33 c3 3c  >.R.3.<<\n000006\n",
            "0000: aa52 cc33 c33c\n",
            "0000   aa 52 cc 33 c3 3c\n",
        ],
    );
    all_give("61 62 31 32", &["00000000: 6162 3132      ab12\n", "0000  61 62 31 32   ab12\n"]);
    all_give("AA 52 CC", &["0000000 52aa 00cc\n0000003\n"]);
    all_give("00 00 00 10 00 20 00 30", &["0000 0010\n0020 0030\n"]);
}

#[test]
fn a_star_repeats_the_line_before() {
    let row = "01 02 03 04 05 06 07 08  09 0a 0b 0c 0d 0e 0f 10";
    let bytes = row.replace("  ", " ").to_uppercase();
    all_give(
        &format!("{bytes} {bytes} {bytes} AA"),
        &[
            &format!("00000000  {row}  |................|\n*\n00000030  aa      |.|\n00000031\n"),
            "0000000 0201 0403 0605 0807 0a09 0c0b 0e0d 100f\n*\n0000030 00aa\n0000031\n",
            &format!("0000000 {row}\n0000020 {row}\n*\n0000060 aa\n0000061\n"),
        ],
    );
}

#[test]
fn a_log_gives_the_hosts_side_with_its_waits() {
    all_give(
        &format!("AA 00 CC 33 C3 3C wait 10 wait 240 {CLEAR}"),
        &[
            "[23:59:59.900]发→◇AA 00 CC 33 C3 3C □\n[23:59:59.910]收←◆AA 00 4F 4B CC 33 C3 3C \n[00:00:00.150]发→◇AA 52 CC 33 C3 3C □\n",
            "[2024-02-29 23:59:59.900]\nTX：AA00CC33C33C\n[2024-02-29 23:59:59.910]\nRX：AA004F4BCC33C33C\n[2024-03-01 00:00:00.150]\nTX：AA52CC33C33C",
            "1/2/2024 12:59:59.900 PM [RX] - AA 00 CC 33 C3 3C\n1/2/2024 12:59:59.910 PM [TX] - AA 00 4F 4B CC 33 C3 3C\n1/2/2024 1:00:00.150 PM [RX] - AA 52 CC 33 C3 3C",
            "# 日志\n1.000 -> AA 00 CC\n 33 C3 3C\n1.010 <- 06\n1.250 -> AA 52 CC 33 C3 3C # 清屏",
            "TX [5 ms] (6 bytes): AA 00 CC 33 C3 3C\nRX [15 ms] 06\nTX [255 ms] AA 52 CC 33 C3 3C",
            "> 2024/01/01 12:00:00.000  length=6 from=0 to=5\n aa 00 cc 33 c3 3c\n< 2024/01/01 12:00:00.010  length=1 from=0 to=0\n 06\n> 2024/01/01 12:00:00.250  length=6 from=6 to=11\n aa 52 cc 33 c3 3c",
        ],
    );
}

#[test]
fn a_frame_that_the_terminal_cut_is_not_timed_out() {
    let log =
        "12:00:00.000 -> RX AA 52\n12:00:00.050 -> RX CC 33 C3 3C\n12:00:00.100 -> RX AA 52 CC 33 C3 3C";
    all_give(&format!("{CLEAR} wait 100 {CLEAR}"), &[log]);
}

#[test]
fn the_format_can_name_the_hosts_side() {
    let log = b"RX 01\nTX 02".as_slice();
    assert_eq!(told(Steps::with_format(log, Format::LogRx)).unwrap(), "01");
    assert_eq!(told(Steps::with_format(log, Format::LogTx)).unwrap(), "02");
}

#[test]
fn analysers_exports_are_read() {
    all_give(
        "AA 35 wait 1 2C",
        &[
            "Time [s],Value,Parity Error,Framing Error\n-0.0004,0xAA,,\n0.0000,0x35,,\n0.0004,0x2C,,\n",
            "Time [s],Value,Parity Error,Framing Error\n0,'170',,\n0,5,,\n0.001,COMMA,,\n",
            "Time [s];Value;Parity Error;Framing Error\n0;170;;\n0;53;;\n0,001;44;;\n;;;\n",
            "Time [s], Analyzer Name, Decoded Protocol Result\n0,Serial,'170' (0xAA)\n0,Serial,5 (0x35)\n0.001,Serial,COMMA (0x2C)",
            "name,type,start_time,duration,\"data\"\n\"a, b\",\"data\",1,8e-05,0xAA\n\"a, b\",\"data\",1,8e-05,0x35\n\"a, b\",\"data\",1.001,8e-05,0x2C",
        ],
    );
    all_give(
        "AA 52",
        &[
            "uart-1: AA\nuart-1: 52\n",
            "1-9 uart-1: Start bit\n9-17 uart-1: 0\n9-80 uart-1: AA\n90-99 uart-1: 52",
        ],
    );
    let rows = |name, bytes: &str| -> String {
        bytes.split(' ').map(|byte| format!("{name},data,0,0,0x{byte}\n")).collect()
    };
    let both = format!(
        "name,type,start_time,duration,data\n{}{}",
        rows("A", "AA 73 00 01 00 02 CC 33 C3 3C"),
        rows("B", CLEAR)
    );
    all_give(CLEAR, &[&both]);
}

#[test]
fn faults_of_the_wire_are_reported_and_the_rest_is_played() {
    for file in [
        "Time [s],Value,Parity Error,Framing Error\n0,0x00,,Error\n0,0xAA,,",
        "name,type,start_time,duration,\"data\",\"error\"\nS,data,0,0,0x00,\"framing\"\nS,data,0,0,0xAA,",
        "uart-1: 00\nuart-1: Frame error\nuart-1: AA",
    ] {
        assert_eq!(told(Steps::detect(file.as_bytes())).unwrap(), "00 AA");
        let warnings = warnings();
        assert!(
            matches!(&warnings[..], [one] if one.starts_with("line 2: ") && one.contains("framing error")),
            "{warnings:?}"
        );
    }
}

#[test]
fn damage_and_doubt_are_refused_with_the_line() {
    for (file, line, cause) in [
        ("00000000: aa52  .R\n00000004: cc33  .3", 2, "does not follow"),
        ("00000000: aa52 cc3  .R.3", 1, "neither hex nor the text"),
        ("00000000: 6162 3133  ab12", 1, "neither hex nor the text"),
        ("00000000: 33cc52aa  .R.3", 1, "neither hex nor the text"),
        ("0000000 051252 031714\n0000004", 1, "byte order"),
        ("00000000  aa 52  |.R|\n*", 2, "length is unknown"),
        ("00000000  aa 52  |.R|\n*\nfffffffe", 3, "stands for over"),
        ("uint8_t a[] = {\n0xAA, 0x152 };", 2, "not a byte"),
        ("0000000 0 \n", 1, "neither hex"),
        ("0000000 0000 0000\n*\n0000100 52aa\n0000102", 2, "hex or octal"),
        ("Time [s],Value\n#N/A,0xAA", 2, "not a time"),
        ("{ 00, 52 }", 1, "not a byte"),
        ("{ 0xAA,\n0x52", 2, "not closed"),
        ("// x\nAA 5O CC", 2, "neither hex"),
        ("\\xAA\\x52\\xCC\\x33\n\x01", 2, "no place"),
        ("b'\\xAA\\x5'", 1, "damaged escape"),
        ("RX AA 01 CC 33 C3 3C\nTX AA 01 02 CC 33 C3 3C", 2, "--format log-tx"),
        ("AA 52\n> CC 33 C3 3C", 2, "mark each line"),
        ("RX AA 00 4F 4B CC 33 C3 3C", 1, "only a panel's replies"),
        ("[12] AA 52", 1, "give a time its unit"),
        ("TX AA 52\nTX CC 3", 2, "is not hex"),
        ("Time [s],Channel 0\n0.0,1", 1, "Async Serial"),
        ("Time [s],Value\n0,0xAA\n0,0x01AA", 3, "8 bits"),
        ("uart-1: AA\nuart-1: R", 2, "format=hex"),
        ("uart-1: AA\nuart-2: 52", 2, "only the host's wire"),
    ] {
        let message = read(file).expect_err(file);
        assert!(
            message.starts_with(&format!("line {line}: ")) && message.contains(cause),
            "{file}\n{message}"
        );
    }
    let shown_as_text = b"[12:00:00.000]TX:\xAA\x52\xCC\x33\xC3\x3C".as_slice();
    assert!(told(Steps::detect(shown_as_text)).unwrap_err().contains("showing hex"));
}

#[test]
fn captures_without_end_stream() {
    struct Endless(std::iter::Cycle<std::str::Bytes<'static>>);
    impl Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            buffer.fill_with(|| self.0.next().unwrap());
            Ok(buffer.len())
        }
    }
    for (head, body) in
        [("{", "0x55,"), ("", "TX 55\n"), ("Time [s],Value\n", "0,0x55\n"), ("", "uart-1: 55\n")]
    {
        let step = Steps::detect(head.as_bytes().chain(Endless(body.bytes().cycle()))).unwrap().nth(50);
        assert!(matches!(step.unwrap().unwrap().action, Action::Send(bytes) if bytes[0] == 0x55), "{body}");
    }
}
