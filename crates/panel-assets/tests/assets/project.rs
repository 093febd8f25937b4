use panel_assets::{AssetError, Project};
use panel_core::{Setting, Settings, Size};

use crate::support::*;

fn read(text: &str) -> Result<Project, AssetError> {
    Project::read(folder(&[("Panel.TOML", text.as_bytes())]).path())
}

#[test]
fn no_file_sets_nothing() {
    let project = Project::read(folder(&[]).path()).unwrap();
    assert!(project.dialect.is_none() && project.size.is_none() && project.settings == Settings::new());
}

#[test]
fn strings_are_hex_and_integers_are_themselves() {
    let project = read(
        "\u{FEFF}dialect = 'Chunfung' # 春风\r\nsize = \"640x480\"\r\nbaud = 9_600\r\npanel_type = 0x0B\r\n\
         para1 = 20\r\npara2 = '20'\r\naddress = 'A5'\r\nrestore-background = true\r\n",
    )
    .unwrap();
    assert_eq!((project.dialect.unwrap().name, project.size), ("chunfung", Some(Size::new(640, 480))));
    let values: Vec<u32> = project.settings.iter().map(|(_, value)| value).collect();
    assert_eq!(values, [9600, 0x0B, 20, 0x20, 0xA5, 1]);
    assert_eq!(read("size = [320, 240]").unwrap().size, Some(Size::new(320, 240)));
    assert_eq!(warnings(), [""; 0]);
}

#[test]
fn a_misspelt_key_is_a_warning_with_the_likely_one() {
    assert_eq!(read("baud = 9600\ndailect = 'x'").unwrap().settings.get(Setting::BAUD), Some(9600));
    let [warning]: [String; 1] = warnings().try_into().unwrap();
    assert!(warning.ends_with("line 2: there is no key \"dailect\"; did you mean dialect?"), "{warning}");
}

#[test]
fn a_wrong_value_is_an_error_with_its_line() {
    for (line, remedy) in [
        ("dialect = 'briliant'", "did you mean brilliant?"),
        ("dialect = brilliant", "write TOML"),
        ("size = 800", "write WIDTHxHEIGHT"),
        ("size = [0, 480]", "write WIDTHxHEIGHT"),
        ("address = 5", "write 0xA0 to 0xAF"),
        ("para1 = -1", "write 0x00 to 0xFF"),
        ("baud = true", "cannot be \"true\""),
    ] {
        let message = read(&format!("# a\n{line}\n")).unwrap_err().to_string();
        assert!(message.contains("Panel.TOML: line 2: ") && message.contains(remedy), "{message}");
    }
}
