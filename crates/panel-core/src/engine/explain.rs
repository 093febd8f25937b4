//! Tells tools the fields of a frame, and how far it draws.

use core::cell::RefCell;

use crate::dialect::{Command, Context, Fields, Trace, Value};
use crate::op::{Draw, Op, Path};
use crate::{Area, Board, Note, Point};

struct Notes<'a>(RefCell<&'a mut dyn Board>);

impl Trace for Notes<'_> {
    fn field(&self, name: &'static str, value: Value<'_>) {
        self.0.borrow_mut().observe(Note::Field(name, value));
    }
}

impl Notes<'_> {
    fn reach(&self, area: Area) {
        self.0.borrow_mut().observe(Note::Reach(Point::new(area.right, area.bottom)));
    }
}

/// This is a pass of its own, so that a panel which nobody asks pays nothing for it.
pub(super) fn note_fields(
    board: &mut dyn Board,
    command: Option<&Command>,
    data: &[u8],
    context: &Context<'_>,
) {
    let notes = Notes(RefCell::new(board));
    let mut fields = Fields::traced(data, &notes);
    if let Some(Ok(Op::Draw(draw))) = command.map(|command| (command.action.decode)(&mut fields, context)) {
        match draw {
            Draw::Figure(figure) => notes.reach(figure.shape.bounds()),
            Draw::Figures(figures) => figures.flatten().for_each(|figure| notes.reach(figure.shape.bounds())),
            Draw::Polyline(_, Path::Chart { x, step, rows })
            | Draw::Trace { path: Path::Chart { x, step, rows }, .. } => {
                for (index, row) in (0..).zip(rows.flatten()) {
                    notes.reach(Area::pixel(Point::new(x + index * i32::from(step), row.into())));
                }
            }
            Draw::CurveColumn(column, ..) => notes.reach(column),
            Draw::Spectrum { base, heights, .. } => {
                notes.reach(Area::pixel(base + Point::new(heights.count().saturating_sub(1) as i32, 0)));
            }
            _ => {}
        }
    }
    if !fields.is_empty() {
        fields.rest("unread");
    }
}
