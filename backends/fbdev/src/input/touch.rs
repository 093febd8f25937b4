//! Following one finger through any of evdev's three touch protocols.

use evdev::{AbsoluteAxisCode as Axis, EventSummary, InputEvent, KeyCode, SynchronizationCode as Sync};

use crate::sys::MAX_SLOTS;

/// How a device reports contacts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Protocol {
    /// `ABS_X`, `ABS_Y` and this button.
    Single(KeyCode),
    /// Multi-touch type A: every report lists every contact.
    Listed,
    /// Multi-touch type B: each contact has a slot, and only changes are sent.
    Slotted,
}

impl Protocol {
    /// The axes of a position.
    pub(crate) fn axes(self) -> [Axis; 2] {
        match self {
            Self::Single(_) => [Axis::ABS_X, Axis::ABS_Y],
            Self::Listed | Self::Slotted => [Axis::ABS_MT_POSITION_X, Axis::ABS_MT_POSITION_Y],
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    /// The contact's tracking ID, while there is one.
    id: Option<i32>,
    at: [i32; 2],
}

/// The contacts on a sensor. Only the first finger down counts; the others wait until all have lifted.
#[derive(Debug)]
pub(crate) struct Tracker {
    protocol: Protocol,
    slots: [Slot; MAX_SLOTS],
    current: usize,
    /// The slot and ID of the first finger, kept until the sensor is clear.
    first: Option<(usize, i32)>,
}

impl Tracker {
    pub(crate) fn new(protocol: Protocol) -> Self {
        Self { protocol, slots: [Slot::default(); _], current: 0, first: None }
    }

    pub(crate) fn protocol(&self) -> Protocol {
        self.protocol
    }

    /// Takes any event of a report but its `SYN_REPORT`.
    pub(crate) fn feed(&mut self, event: InputEvent) {
        let [x, y] = self.protocol.axes();
        match (self.protocol, event.destructure(), self.slots.get_mut(self.current)) {
            (Protocol::Slotted, EventSummary::AbsoluteAxis(_, Axis::ABS_MT_SLOT, slot), _) => {
                self.current = slot as usize;
            }
            (Protocol::Slotted, EventSummary::AbsoluteAxis(_, Axis::ABS_MT_TRACKING_ID, id), Some(slot)) => {
                slot.id = (id >= 0).then_some(id);
            }
            (Protocol::Listed, EventSummary::Synchronization(_, Sync::SYN_MT_REPORT, _), Some(_)) => {
                self.current += 1;
            }
            (Protocol::Single(button), EventSummary::Key(_, key, value), Some(slot)) if key == button => {
                slot.id = (value != 0).then_some(0);
            }
            (protocol, EventSummary::AbsoluteAxis(_, axis, value), Some(slot)) if axis == x || axis == y => {
                slot.at[usize::from(axis == y)] = value;
                if protocol == Protocol::Listed {
                    slot.id = Some(0);
                }
            }
            _ => {}
        }
    }

    /// Ends a report, and returns the sensor's reading if the finger is down.
    pub(crate) fn report(&mut self) -> Option<[i32; 2]> {
        let lowest = self.slots.iter().enumerate().find_map(|(index, slot)| Some((index, slot.id?)));
        self.first = lowest.and(self.first.or(lowest));
        let (index, id) = self.first.unwrap_or_default();
        let Slot { id: now, at } = self.slots[index];
        if self.protocol == Protocol::Listed {
            self.slots = [Slot::default(); _];
            self.current = 0;
        }
        (now == Some(id)).then_some(at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    // Types and codes from linux/input-event-codes.h.
    const X: (u16, u16) = (3, 0x00);
    const Y: (u16, u16) = (3, 0x01);
    const TOUCH: (u16, u16) = (1, 0x14A);
    const SLOT: (u16, u16) = (3, 0x2F);
    const MT_X: (u16, u16) = (3, 0x35);
    const MT_Y: (u16, u16) = (3, 0x36);
    const ID: (u16, u16) = (3, 0x39);
    const NEXT: (u16, u16) = (0, 2);

    fn report(tracker: &mut Tracker, events: &[((u16, u16), i32)]) -> Option<[i32; 2]> {
        events.iter().for_each(|&((kind, code), value)| tracker.feed(InputEvent::new(kind, code, value)));
        tracker.report()
    }

    #[test]
    fn single_touch_keeps_what_is_not_sent_again() {
        let t = &mut Tracker::new(Protocol::Single(KeyCode::BTN_TOUCH));
        assert_eq!(report(t, &[(X, 1), (Y, 2)]), None);
        assert_eq!(report(t, &[(TOUCH, 1), (X, 10)]), Some([10, 2]));
        assert_eq!(report(t, &[(SLOT, 1), (ID, 4), (MT_X, 99), (Y, 20)]), Some([10, 20]));
        assert_eq!(report(t, &[(TOUCH, 0)]), None);
        assert_eq!(report(t, &[(TOUCH, 1)]), Some([10, 20]));
    }

    #[test]
    fn a_second_finger_neither_moves_nor_takes_over() {
        let t = &mut Tracker::new(Protocol::Slotted);
        assert_eq!(report(t, &[(SLOT, 1), (ID, 7), (MT_X, 10), (MT_Y, 20)]), Some([10, 20]));
        assert_eq!(report(t, &[(SLOT, 0), (ID, 8), (MT_X, 50), (MT_Y, 60)]), Some([10, 20]));
        assert_eq!(report(t, &[(MT_X, 51), (SLOT, 1), (MT_Y, 21)]), Some([10, 21]));
        assert_eq!(report(t, &[(ID, -1)]), None);
        assert_eq!(report(t, &[(ID, 9)]), None);
        assert_eq!(report(t, &[(ID, -1), (SLOT, 0), (ID, -1)]), None);
        assert_eq!(report(t, &[(ID, 10)]), Some([51, 60]));
        assert_eq!(report(t, &[(SLOT, 9999), (MT_X, 1), (SLOT, -1), (ID, -1)]), Some([51, 60]));
    }

    #[test]
    fn listed_contacts_end_with_an_empty_report() {
        let t = &mut Tracker::new(Protocol::Listed);
        let two = [(MT_X, 1), (MT_Y, 2), (NEXT, 0), (MT_X, 8), (MT_Y, 9), (NEXT, 0)];
        assert_eq!(report(t, &two), Some([1, 2]));
        assert_eq!(report(t, &two[3..]), Some([8, 9]));
        assert_eq!(report(t, &[(NEXT, 0)]), None);
    }
}
