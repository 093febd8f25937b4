//! The second UART, which is the board's.

mod support;

use panel_core::dialect::DWIN_T5UIC1;
use support::{Bench, Flash, frame};

#[test]
fn bytes_pass_both_ways_at_the_rate_that_the_host_names() {
    let mut bench = Bench::new(&DWIN_T5UIC1, Flash::default());
    assert_eq!([bench.send("38 0330"), bench.send("39 01 02 03")].concat(), []);
    assert_eq!(bench.panel.board().second, (19_200, vec![1, 2, 3]));
    bench.panel.receive_second(&[0x55, 0xAA], bench.now);
    assert_eq!(bench.replies(), frame("3A 02 55 AA"));
}
