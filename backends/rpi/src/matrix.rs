//! A key matrix: one row at a time is pulled low, and the columns are read.

use std::thread;
use std::time::Duration;

use panel_runtime::{Error, Input};

use crate::pins::{Drive, Driver, Pins, Sensor};
use crate::sampler::{Activity, PERIOD, Waker};
use crate::wiring::{Gpio, Keys};

const DEFAULT_DEBOUNCE_MS: u32 = 20;
/// A column rises through the Pi's 50 kΩ pull-up and a cable's capacitance.
const SETTLE: Duration = Duration::from_micros(50);

#[derive(Clone, Copy, Default)]
struct Key {
    down: bool,
    /// How many scans in a row have disagreed with `down`.
    differing_scans: u32,
}

pub(crate) struct Matrix {
    /// Never driven high, so that two keys in one column short nothing.
    rows: Vec<Box<dyn Driver>>,
    columns: Vec<Box<dyn Sensor>>,
    /// Row by row.
    keys: Vec<Key>,
    /// How many scans must agree before a key has moved.
    steady_scans: u32,
}

impl Matrix {
    pub(crate) fn open(pins: &dyn Pins, wiring: &Keys, waker: &Waker) -> Result<Self, Error> {
        let row = |pin: &Gpio| pins.driver(*pin, Drive::Low);
        let column = |pin: &Gpio| pins.sensor(*pin, waker.clone());
        let debounce = wiring.debounce_ms.map_or(DEFAULT_DEBOUNCE_MS, u32::from);
        Ok(Self {
            columns: wiring.columns.iter().map(column).collect::<Result<_, Error>>()?,
            rows: wiring.rows.iter().map(row).collect::<Result<_, Error>>()?,
            keys: vec![Key::default(); wiring.rows.len().max(1) * wiring.columns.len()],
            steady_scans: debounce.div_ceil(PERIOD.subsec_millis()) + 1,
        })
    }

    /// Takes one step. Between steps every row is low, so any key makes its column fall.
    pub(crate) fn sample(&mut self, report: &mut impl FnMut(Input)) -> Activity {
        let at_rest = self.keys.iter().all(|key| !key.down && key.differing_scans == 0);
        if at_rest && self.read_columns() == 0 {
            return Activity::Idle;
        }
        let closed = self.scan();
        let width = self.columns.len();
        for (number, key) in (0..).zip(&mut self.keys) {
            let row = usize::from(number) / width;
            let column = usize::from(number) % width;
            let down = closed[row] >> column & 1 == 1;
            let moved = down != key.down && !may_be_ghost(&closed, row, column);
            key.differing_scans = if moved { key.differing_scans + 1 } else { 0 };
            if key.differing_scans == self.steady_scans {
                *key = Key { down, differing_scans: 0 };
                report(Input::Key { number, down });
            }
        }
        Activity::Active
    }

    /// For each row, a bit for each column that is joined to it.
    fn scan(&mut self) -> Vec<u64> {
        if self.rows.is_empty() {
            return vec![self.read_columns()];
        }
        self.set_rows(Drive::Released);
        let mut closed = Vec::with_capacity(self.rows.len());
        for row in 0..self.rows.len() {
            self.rows[row].set(Drive::Low);
            thread::sleep(SETTLE);
            closed.push(self.read_columns());
            self.rows[row].set(Drive::Released);
        }
        self.set_rows(Drive::Low);
        closed
    }

    fn read_columns(&self) -> u64 {
        self.columns.iter().enumerate().fold(0, |low, (bit, column)| low | u64::from(column.is_low()) << bit)
    }

    fn set_rows(&mut self, state: Drive) {
        for row in &mut self.rows {
            row.set(state);
        }
    }
}

impl Drop for Matrix {
    fn drop(&mut self) {
        self.set_rows(Drive::Released);
    }
}

/// Without diodes, three corners of a rectangle close the fourth, and nothing tells which that is.
fn may_be_ghost(closed: &[u64], row: usize, column: usize) -> bool {
    closed.iter().enumerate().any(|(other, columns)| {
        let shared = columns & closed[row];
        other != row && shared >> column & 1 == 1 && shared.count_ones() > 1
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Wiring;
    use crate::fake::FakePins;

    const PAD: &str = "keys = { rows = [5, 6, 13], columns = [19, 20, 21, 26], debounce_ms = 10 }";

    fn open(text: &str) -> (FakePins, Matrix) {
        let board = FakePins::default();
        let keys = Wiring::parse(text).unwrap().parts.keys.unwrap();
        let matrix = Matrix::open(&board, &keys, &Waker::disconnected()).unwrap();
        (board, matrix)
    }

    fn scans(matrix: &mut Matrix, count: usize) -> Vec<(u8, bool)> {
        let mut moves = Vec::new();
        for _ in 0..count {
            matrix.sample(&mut |input| match input {
                Input::Key { number, down } => moves.push((number, down)),
                other => panic!("{other:?}"),
            });
        }
        moves
    }

    #[test]
    fn keys_count_along_the_rows() {
        let (board, mut matrix) = open(PAD);
        for (row, column, number) in [(5, 19, 0), (5, 26, 3), (6, 19, 4), (13, 21, 10)] {
            board.join(row, column, true);
            assert_eq!(scans(&mut matrix, 9), [(number, true)]);
            board.join(row, column, false);
            assert_eq!(scans(&mut matrix, 9), [(number, false)]);
        }
        assert!([5, 6, 13].iter().all(|&row| !board.history(row).contains(&Drive::High)));
    }

    #[test]
    fn a_key_moves_once_it_has_been_steady_for_the_debounce_time() {
        let (board, mut matrix) = open(PAD);
        for down in [true, false] {
            for bounce in [down, !down, down, !down] {
                board.join(6, 20, bounce);
                assert_eq!(scans(&mut matrix, 2), []);
            }
            board.join(6, 20, down);
            // Scans at 0, 5 and 10 ms.
            assert_eq!(scans(&mut matrix, 2), []);
            assert_eq!(scans(&mut matrix, 1), [(5, down)]);
        }
    }

    #[test]
    fn at_rest_no_row_moves_and_all_are_low() {
        let (board, mut matrix) = open(PAD);
        board.join(6, 20, true);
        assert_eq!(matrix.sample(&mut |_| ()), Activity::Active);
        board.join(6, 20, false);
        scans(&mut matrix, 1);
        let before = board.history(5);
        assert_eq!(matrix.sample(&mut |_| ()), Activity::Idle);
        assert_eq!(board.history(5), before);
        assert_eq!([5, 6, 13].map(|row| board.state(row)), [Drive::Low; 3]);
    }

    #[test]
    fn three_keys_make_no_fourth() {
        let (board, mut matrix) = open(PAD);
        board.join(5, 19, true);
        board.join(5, 20, true);
        assert_eq!(scans(&mut matrix, 9), [(0, true), (1, true)]);
        board.join(6, 19, true);
        assert_eq!(scans(&mut matrix, 9), []);
        board.join(5, 20, false);
        assert_eq!(scans(&mut matrix, 9), [(1, false), (4, true)]);
    }

    #[test]
    fn with_no_rows_each_key_goes_to_ground() {
        let (board, mut matrix) = open("keys.columns = [4, 23, 24]");
        board.ground(24, true);
        assert_eq!(scans(&mut matrix, 9), [(2, true)]);
    }
}
