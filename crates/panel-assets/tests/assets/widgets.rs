use panel_assets::Project;

use crate::support::*;

fn faults(text: &str) -> Vec<String> {
    let (_, faults) = Project::check(folder(&[("panel.toml", text.as_bytes())]).path());
    faults.iter().map(ToString::to_string).collect()
}

#[test]
fn a_bad_field_is_named_with_its_line() {
    for (group, line, remedy) in [
        ("button", "kind = 'lacth'", "did you mean latch?"),
        ("button", "code = 65536", "0 to 65535"),
        ("button", "target_picture = -2", "-1 to 65534"),
        ("button", "source = [1, 2, 3]", "[x, y, width, height]"),
        ("edit", "returns = 'decimel'", "did you mean decimal?"),
        ("edit", "decimals = 10", "0 to 9"),
        ("edit", "font = '0x16'", "8x16"),
        ("edit", "value = 'thirteen char'", "12 ASCII characters"),
        ("edit", "keyboard_at = [-1, 0]", "[x, y]"),
        ("slider", "value = 101", "0 to 100"),
        ("checkbox", "foreground = '#FFF'", "#RRGGBB"),
    ] {
        let found = faults(&format!("[[{group}]]\npage = 0\nid = 1\narea = [0, 0, 9, 9]\n{line}\n"));
        let start = format!("line 5: {group}: {}", line.replace(" = ", " cannot be "));
        assert!(matches!(&found[..], [one] if one.contains(&start) && one.contains(remedy)), "{found:?}");
    }
}

#[test]
fn a_widget_must_make_sense_as_a_whole() {
    for (text, problem) in [
        ("slider = 3", "write [[slider]]"),
        ("slider = [{ page = 0, id = 1 }]", "has no area"),
        ("slider = [{ page = 0, id = 1, area = [0, 0, 0, 9] }]", "area cannot be"),
        ("slider = [{ @ }, { @ }]", "page 0 already has slider 1"),
        ("slider = [{ @, max = 5 }]", "there is no key \"max\""),
        ("progress = [{ @, min = 100, value = 3 }]", "min is not below max"),
        ("button = [{ @, kind = 'popup', target_picture = 1 }]", "has no source"),
        ("button = [{ @, kind = 'character', code = 300, edit = 1 }]", "not ASCII"),
    ] {
        let found = faults(&text.replace('@', "page = 0, id = 1, area = [0, 0, 9, 9]"));
        assert!(matches!(&found[..], [one] if one.contains(problem)), "{text}: {found:?}");
    }
}

#[test]
fn values_from_the_vendors_property_sheet_are_taken() {
    let found = faults(
        "[[button]]\npage = 3\nid = 74\narea = [60, 36, 79, 77]\nkind = 'Latch'\ntarget_picture = -1\n\
         source = [0, 0, 0, 0]\nat = [0, 0]\nedit = 0\n\
         [[edit]]\npage = 3\nid = 74\narea = [0, 0, 111, 31]\nfont = 'ascii_8_16'\ndecimals = 0\n",
    );
    assert_eq!(found, [""; 0]);
}
