//! The child process of [`panel_golden_runner::play_in_child`].

fn main() -> std::io::Result<()> {
    panel_golden_runner::run_as_child()
}
