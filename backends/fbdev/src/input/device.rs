//! One evdev device.

use std::io::{self, ErrorKind};
use std::os::fd::{AsFd, BorrowedFd};
use std::path::Path;

use evdev::raw_stream::RawDevice;
use evdev::{
    AbsInfo, AbsoluteAxisCode as Axis, EventSummary, EventType, InputEvent, KeyCode, PropType,
    SynchronizationCode as Sync,
};
use panel_runtime::Input;
use rustix::fs::{Mode, OFlags};

use super::calibration::Span;
use super::keys::{self, Keys};
use super::touch::{Protocol, Tracker};
use crate::sys;

/// The kernel's `ABS_CNT`.
const AXES: usize = 64;

/// What a device reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Report {
    /// The sensor's reading and its ranges.
    Touched([i32; 2], [Span; 2]),
    Lifted,
    Key(Input),
}

/// An open device, and what is held on it.
#[derive(Debug)]
pub(crate) struct InputDevice {
    device: RawDevice,
    tracker: Option<Tracker>,
    spans: [Span; 2],
    reading: Option<[i32; 2]>,
    keys: Keys,
}

impl InputDevice {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        let fd = rustix::fs::open(path, OFlags::RDONLY | OFlags::NONBLOCK | OFlags::CLOEXEC, Mode::empty())?;
        let device = RawDevice::from_fd(fd)?;
        let mut device =
            Self { device, tracker: None, spans: [[0; 2]; 2], reading: None, keys: Keys::default() };
        device.tracker = device.protocol().map(Tracker::new);
        // The kernel does not send a value again that has not changed since before now.
        device.query_touch(&[])?;
        Ok(device)
    }

    pub(crate) fn name(&self) -> &str {
        self.device.name().unwrap_or("no name")
    }

    pub(crate) fn has_touch(&self) -> bool {
        self.tracker.is_some()
    }

    /// Whether its positions are on a pad or a tablet, and not on a screen.
    pub(crate) fn is_touchpad(&self) -> bool {
        let has = |property| self.device.properties().contains(property);
        !has(PropType::DIRECT) && self.has_key(KeyCode::BTN_TOOL_FINGER) && has(PropType::POINTER)
    }

    pub(crate) fn has_keypad(&self) -> bool {
        self.device.supported_keys().is_some_and(|keys| keys.iter().find_map(keys::number).is_some())
    }

    /// Whether a person could type at a console with it.
    pub(crate) fn is_keyboard(&self) -> bool {
        [KeyCode::KEY_A, KeyCode::KEY_Z, KeyCode::KEY_ENTER].into_iter().all(|key| self.has_key(key))
    }

    /// Keeps its events from everyone else, above all from a login prompt behind the picture.
    pub(crate) fn grab(&mut self) -> io::Result<()> {
        self.device.grab()
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.keys.is_interrupted()
    }

    /// Takes all waiting events. If the device has gone, whatever was held on it is let go.
    pub(crate) fn read(&mut self, reports: &mut Vec<Report>) -> io::Result<()> {
        self.drain(reports).inspect_err(|_| {
            reports.extend(self.reading.take().and(Some(Report::Lifted)));
            reports.extend(self.keys.set_all(&[]).into_iter().map(Report::Key));
        })
    }

    fn drain(&mut self, reports: &mut Vec<Report>) -> io::Result<()> {
        let mut events = Vec::new();
        loop {
            match self.device.fetch_events() {
                Ok(batch) => events.extend(batch),
                Err(cause) if cause.kind() == ErrorKind::WouldBlock => break,
                Err(cause) => return Err(cause),
            }
        }
        for event in events {
            match event.destructure() {
                // The kernel's queue overflowed. The rest is older than the state that can be asked for.
                EventSummary::Synchronization(_, Sync::SYN_DROPPED, _) => return self.resync(reports),
                EventSummary::Synchronization(_, Sync::SYN_REPORT, _) => self.report_touch(reports),
                EventSummary::Key(_, key, value) => {
                    reports.extend(self.keys.set(key, value != 0).map(Report::Key));
                    self.feed(event);
                }
                _ => self.feed(event),
            }
        }
        Ok(())
    }

    fn feed(&mut self, event: InputEvent) {
        if let Some(tracker) = &mut self.tracker {
            tracker.feed(event);
        }
    }

    fn report_touch(&mut self, reports: &mut Vec<Report>) {
        let reading = self.tracker.as_mut().and_then(Tracker::report);
        if std::mem::replace(&mut self.reading, reading) != reading {
            reports.push(reading.map_or(Report::Lifted, |at| Report::Touched(at, self.spans)));
        }
    }

    fn resync(&mut self, reports: &mut Vec<Report>) -> io::Result<()> {
        let held: Vec<KeyCode> = self.device.get_key_state()?.iter().collect();
        reports.extend(self.keys.set_all(&held).into_iter().map(Report::Key));
        self.query_touch(&held)?;
        self.report_touch(reports);
        Ok(())
    }

    /// Asks the kernel for the sensor's ranges and state, and feeds that to the tracker as events.
    fn query_touch(&mut self, held: &[KeyCode]) -> io::Result<()> {
        let Some(tracker) = &mut self.tracker else { return Ok(()) };
        let mut infos: [AbsInfo; AXES] = [AbsInfo::new(0, 0, 0, 0, 0, 0); _];
        for (axis, info) in self.device.get_absinfo()? {
            infos[usize::from(axis.0)] = info;
        }
        let info = |axis: Axis| infos[usize::from(axis.0)];
        let moved = |axis: Axis, value| InputEvent::new(EventType::ABSOLUTE.0, axis.0, value);
        let [x, y] = tracker.protocol().axes();
        self.spans = [x, y].map(|axis| [info(axis).minimum(), info(axis).maximum()]);
        match tracker.protocol() {
            Protocol::Single(button) => {
                tracker.feed(moved(x, info(x).value()));
                tracker.feed(moved(y, info(y).value()));
                tracker.feed(InputEvent::new(EventType::KEY.0, button.0, held.contains(&button).into()));
            }
            // The kernel keeps no state for these, and the next report is complete.
            Protocol::Listed => *tracker = Tracker::new(Protocol::Listed),
            Protocol::Slotted => {
                for axis in [Axis::ABS_MT_TRACKING_ID, x, y] {
                    let values = sys::slot_values(&self.device, axis.0)?;
                    for (slot, value) in (0..).zip(values) {
                        tracker.feed(moved(Axis::ABS_MT_SLOT, slot));
                        tracker.feed(moved(axis, value));
                    }
                }
                tracker.feed(moved(Axis::ABS_MT_SLOT, info(Axis::ABS_MT_SLOT).value()));
            }
        }
        Ok(())
    }

    /// Slots come first: on the single-touch axes, a second finger would take over from the first.
    fn protocol(&self) -> Option<Protocol> {
        let has_axis = |axis| self.device.supported_absolute_axes().is_some_and(|axes| axes.contains(axis));
        let is_supported = |protocol: &Protocol| {
            protocol.axes().into_iter().all(has_axis)
                && match *protocol {
                    Protocol::Slotted => has_axis(Axis::ABS_MT_SLOT),
                    Protocol::Single(button) => self.has_key(button),
                    Protocol::Listed => true,
                }
        };
        // Some USB touch screens, and virtual machines' pointers, appear as mice with absolute axes.
        let [touch, click] = [KeyCode::BTN_TOUCH, KeyCode::BTN_LEFT].map(Protocol::Single);
        [Protocol::Slotted, touch, click, Protocol::Listed].into_iter().find(is_supported)
    }

    fn has_key(&self, key: KeyCode) -> bool {
        self.device.supported_keys().is_some_and(|keys| keys.contains(key))
    }
}

impl AsFd for InputDevice {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.device.as_fd()
    }
}
