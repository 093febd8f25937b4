//! What minifb leaves out on Windows: sleeping, and clicks and keys too quick to poll.
//!
//! A subclass of the window sees each message before minifb does.

use std::cell::RefCell;
use std::io;
use std::os::windows::io::{AsRawHandle, AsRawSocket, HandleOrNull, OwnedHandle};
use std::ptr;
use std::rc::Rc;
use std::time::Duration;

use minifb::Window;
use panel_core::{Point, Size};
use panel_runtime::Wake;
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::Networking::WinSock::{FD_READ, SOCKET, WSAEVENT, WSAEventSelect};
use windows_sys::Win32::System::SystemServices::MK_LBUTTON;
use windows_sys::Win32::System::Threading::{CreateEventW, INFINITE};
use windows_sys::Win32::UI::Input::Ime::ImmAssociateContext;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    GetKeyState, ReleaseCapture, SetCapture, VIRTUAL_KEY, VK_0, VK_9, VK_A, VK_CONTROL, VK_F12, VK_LWIN,
    VK_MENU, VK_NUMPAD0, VK_NUMPAD9, VK_RWIN, VK_SHIFT, VK_Z,
};
use windows_sys::Win32::UI::Shell::{DefSubclassProc, RemoveWindowSubclass, SetWindowSubclass};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    DefWindowProcW, MWMO_INPUTAVAILABLE, MsgWaitForMultipleObjectsEx, QS_ALLINPUT, SetProcessDPIAware,
    WM_CAPTURECHANGED, WM_DESTROY, WM_KEYDOWN, WM_KEYUP, WM_KILLFOCUS, WM_LBUTTONDOWN, WM_LBUTTONUP,
    WM_MOUSEMOVE, WM_SIZE, WM_SYSKEYDOWN, WM_SYSKEYUP,
};

use crate::event::Event;
use crate::keypad::KeyRole;

/// With one of these held, a key is meant for the desktop.
const SHORTCUT: [VIRTUAL_KEY; 4] = [VK_CONTROL, VK_MENU, VK_LWIN, VK_RWIN];

type Queue = RefCell<Vec<Event>>;

/// Must not outlive its window.
pub(super) struct Events {
    window: HWND,
    /// The subclass has a pointer to it.
    queue: Rc<Queue>,
    /// Set when the socket that is slept on is readable.
    woken: OwnedHandle,
}

impl Events {
    /// Without this, a scaled desktop would stretch the window and blur its pixels.
    pub(super) fn prepare() {
        // SAFETY: it takes no arguments, and does nothing if the process has already chosen.
        unsafe { SetProcessDPIAware() };
    }

    pub(super) fn attach(window: &Window) -> io::Result<Self> {
        let window = window.get_window_handle();
        // SAFETY: the attributes and the name may be null, and the new handle is ours alone.
        let woken = unsafe { HandleOrNull::from_raw_handle(CreateEventW(ptr::null(), 0, 0, ptr::null())) };
        let woken = woken.try_into().map_err(|_| io::Error::last_os_error())?;
        let queue = Rc::<Queue>::default();
        // SAFETY: the window is open and is this thread's. `drop` removes the subclass before the queue goes.
        unsafe {
            // A Chinese input method would take the letters for itself.
            ImmAssociateContext(window, ptr::null_mut());
            if SetWindowSubclass(window, Some(on_message), 0, Rc::as_ptr(&queue) as usize) == 0 {
                return Err(io::Error::last_os_error());
            }
        }
        Ok(Self { window, queue, woken })
    }

    /// Sleeps until `wake` or the desktop has an event. Returns whether the desktop is still there.
    pub(super) fn sleep(&self, wake: Option<Wake<'_>>, timeout: Option<Duration>) -> bool {
        if !self.queue.borrow().is_empty() {
            return true;
        }
        let millis = timeout.and_then(|timeout| timeout.as_micros().div_ceil(1000).try_into().ok());
        let woken = self.woken.as_raw_handle();
        let select = |events: u32| {
            if let Some(wake) = wake {
                // SAFETY: the socket and the event are open. One that is readable already sets the event.
                unsafe { WSAEventSelect(wake.as_raw_socket() as SOCKET, woken as WSAEVENT, events as i32) };
            }
        };
        select(FD_READ);
        // SAFETY: the list is of one handle, which is open.
        unsafe {
            MsgWaitForMultipleObjectsEx(
                1,
                &woken,
                millis.unwrap_or(INFINITE),
                QS_ALLINPUT,
                MWMO_INPUTAVAILABLE,
            )
        };
        select(0);
        true
    }

    pub(super) fn take(&self, _window: &Window) -> Vec<Event> {
        self.queue.take()
    }
}

impl Drop for Events {
    fn drop(&mut self) {
        // SAFETY: this is the window's thread. A window that has been destroyed has no subclass left.
        unsafe { RemoveWindowSubclass(self.window, Some(on_message), 0) };
    }
}

unsafe extern "system" fn on_message(
    window: HWND,
    message: u32,
    wparam: WPARAM,
    lparam: LPARAM,
    _id: usize,
    queue: usize,
) -> LRESULT {
    // SAFETY: `attach` gave this pointer, and the queue outlives the subclass. It is not borrowed during
    // the calls below, which may send further messages. Those get the arguments that Windows passed.
    unsafe {
        (*(queue as *const Queue)).borrow_mut().extend(translate(message, wparam, lparam));
        match message {
            // A drag goes on outside the window.
            WM_LBUTTONDOWN => _ = SetCapture(window),
            WM_LBUTTONUP => _ = ReleaseCapture(),
            // minifb would swallow Alt+F4.
            WM_SYSKEYDOWN => return DefWindowProcW(window, message, wparam, lparam),
            _ => {}
        }
        DefSubclassProc(window, message, wparam, lparam)
    }
}

fn translate(message: u32, wparam: WPARAM, lparam: LPARAM) -> Vec<Event> {
    let (low, high) = (lparam as u16, (lparam >> 16) as u16);
    let held = Event::Mouse(Some(Point::new(low.cast_signed().into(), high.cast_signed().into())));
    let code = wparam as VIRTUAL_KEY;
    match message {
        WM_LBUTTONDOWN => vec![held],
        WM_MOUSEMOVE if wparam & MK_LBUTTON as WPARAM != 0 => vec![held],
        WM_LBUTTONUP | WM_CAPTURECHANGED => vec![Event::Mouse(None)],
        WM_KEYDOWN => Vec::from_iter(role(code).map(|role| Event::KeyDown(code.into(), role))),
        WM_KEYUP | WM_SYSKEYUP => vec![Event::KeyUp(code.into())],
        WM_KILLFOCUS => vec![Event::Unfocused],
        WM_SIZE => vec![Event::Resized(Size::new(low.max(1).into(), high.max(1).into())), Event::Exposed],
        WM_DESTROY => vec![Event::Destroyed],
        _ => Vec::new(),
    }
}

fn role(code: VIRTUAL_KEY) -> Option<KeyRole> {
    // SAFETY: it only reads the keyboard as it was at the message being handled.
    let is_held = |key: VIRTUAL_KEY| unsafe { GetKeyState(key.into()) } < 0;
    let label = match code {
        _ if SHORTCUT.into_iter().any(is_held) => return None,
        VK_F12 => return Some(KeyRole::Screenshot),
        VK_NUMPAD0..=VK_NUMPAD9 => char::from_digit((code - VK_NUMPAD0).into(), 10)?,
        // The codes of digits and letters are their ASCII codes.
        VK_0..=VK_9 | VK_A..=VK_Z => char::from(code as u8),
        _ => return None,
    };
    KeyRole::of(label, is_held(VK_SHIFT))
}
