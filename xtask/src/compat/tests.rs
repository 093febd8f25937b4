//! The list of public items shows each kind of break. This also notices a change of rustdoc's format.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use super::RUSTDOC_FLAGS;
use super::api::Api;
use crate::workspace::output;

const RELEASED: &str = "
    pub mod shapes { pub const SIDES: u8 = 4; }
    #[derive(Clone)] pub struct Panel<S> { pub surface: S }
    impl<S> Panel<S> { pub const fn tick(&self) {} }
    pub enum Touch { Press(u8), Release }
    pub trait Board { fn send(&self); fn beep(&self) {} }";

/// The API of a crate `lib` that may use a crate `other`.
fn api(lib: &str, other: &str) -> Api {
    let folder = TempDir::new().unwrap();
    let run = |tool, arguments: String| {
        let mut command = Command::new(tool);
        command.args("--edition=2024 --crate-type=lib --out-dir=. -L.".split(' ')).args(arguments.split(' '));
        output(command.env("RUSTC_BOOTSTRAP", "1").current_dir(&folder)).unwrap();
    };
    fs::write(folder.path().join("lib.rs"), lib).unwrap();
    fs::write(folder.path().join("other.rs"), other).unwrap();
    run("rustc", "other.rs --emit=metadata".into());
    run("rustdoc", format!("other.rs {RUSTDOC_FLAGS}"));
    run("rustdoc", format!("lib.rs --extern=other {RUSTDOC_FLAGS}"));
    Api::read(["lib.json", "other.json"].into_iter().map(|name| folder.path().join(name))).unwrap()
}

#[test]
fn items_may_move_and_gain_a_defaulted_parameter() {
    let moved = RELEASED
        .replace("<S> { pub surface: S", "<S, P = ()> { pub surface: (S, P)")
        .replace("Touch", "Finger");
    let other = format!("mod private {{ {moved} }} pub use private::*;");
    let new = api("pub use other::{Board, Panel, shapes}; pub type Touch = other::Finger;", &other);
    assert_eq!(api(RELEASED, "").broken_by(&new), [""; 0]);
}

#[test]
fn each_kind_of_break_is_named() {
    let cases = [
        ("pub const SIDES", "const SIDES", "@shapes::SIDES"),
        ("pub surface", "surface", "@Panel.surface"),
        ("surface: S", "surface: S, hidden: u8", "a literal @Panel"),
        ("surface: S", "surface: *const S", "@Panel: Send"),
        ("#[derive(Clone)]", "", "@Panel: Clone"),
        ("pub const fn", "const fn", "@Panel::tick"),
        ("const fn", "fn", "const fn @Panel::tick"),
        ("tick(&self)", "tick(&self, _: u8)", "@Panel::tick(_)"),
        (", Release", "", "@Touch::Release"),
        ("Release", "Release, Move", "match on @Touch, which now needs Move"),
        ("Press(u8)", "Press(u8, u8)", "a literal @Touch::Press, which now needs 1"),
        ("pub enum", "#[non_exhaustive] pub enum", "match on @Touch"),
        ("beep(&self) {}", "beep(&self);", "impl @Board, which now needs beep"),
        ("beep(&self)", "beep<T>(&self)", "dyn @Board"),
    ];
    // Each case has a module of its own, whose path replaces `@`.
    let (mut released, mut changed) = (String::new(), String::new());
    for (index, (old, new, _)) in cases.iter().enumerate() {
        released += &format!("pub mod case{index} {{ {RELEASED} }}");
        changed += &format!("pub mod case{index} {{ {} }}", RELEASED.replace(old, new));
    }
    let broken = api(&released, "").broken_by(&api(&changed, ""));
    for (index, (.., expected)) in cases.iter().enumerate() {
        let expected = expected.replace('@', &format!("lib::case{index}::"));
        assert!(broken.contains(&expected), "{expected} is not in {broken:#?}");
    }
}
