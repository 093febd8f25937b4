//! The desktop's window. Each system has a module with the same `Events`, for sleeping and for input.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
#[allow(unsafe_code)]
mod windows;
#[cfg(unix)]
#[allow(unsafe_code)]
mod x11;

use std::time::Duration;

use minifb::{ScaleMode, WindowOptions};
use panel_core::Size;
use panel_runtime::{Error, Wake};

#[cfg(unix)]
use self::unix::Events;
#[cfg(windows)]
use self::windows::Events;
use crate::canvas::Canvas;
use crate::event::Event;

const REMEDY: &str = "run on a desktop, or use --backend none to serve without a screen";

pub(crate) struct Desktop {
    /// Uses the window, so it is declared, and dropped, first.
    events: Events,
    window: minifb::Window,
}

impl Desktop {
    pub(crate) fn open(title: &str, size: Size) -> Result<Self, Error> {
        const ACTION: &str = "open a window";
        Events::prepare();
        let options =
            WindowOptions { resize: true, scale_mode: ScaleMode::UpperLeft, ..WindowOptions::default() };
        let mut window = minifb::Window::new(title, size.width as usize, size.height as usize, options)
            .map_err(|cause| failure(ACTION, &cause))?;
        // The runtime paces the frames.
        window.set_target_fps(0);
        let events = Events::attach(&window).map_err(|cause| Error::new(ACTION, cause, REMEDY))?;
        Ok(Self { events, window })
    }

    pub(crate) fn is_open(&self) -> bool {
        self.window.is_open()
    }

    pub(crate) fn size(&self) -> Size {
        inner_size(&self.window)
    }

    pub(crate) fn set_title(&mut self, title: &str) {
        self.window.set_title(title);
    }

    pub(crate) fn present(&mut self, canvas: &mut Canvas) -> Result<(), Error> {
        canvas.paint(self.size());
        let Size { width, height } = canvas.size();
        self.window
            .update_with_buffer(canvas.pixels(), width as usize, height as usize)
            .map_err(|cause| failure("draw in the window", &cause))
    }

    /// Sleeps until `wake` or the desktop has an event. Returns whether the desktop is still there.
    pub(crate) fn sleep(&self, wake: Option<Wake<'_>>, timeout: Option<Duration>) -> bool {
        self.events.sleep(wake, timeout)
    }

    /// What has happened since the last call.
    pub(crate) fn events(&mut self) -> Vec<Event> {
        self.window.update();
        self.events.take(&self.window)
    }
}

fn inner_size(window: &minifb::Window) -> Size {
    let (width, height) = window.get_size();
    Size::new(width.max(1) as u32, height.max(1) as u32)
}

fn failure(action: &str, error: &minifb::Error) -> Error {
    let cause = match error {
        // A static program can load no library, whatever is installed.
        minifb::Error::WindowCreate(cause)
            if cfg!(target_feature = "crt-static") && cause.contains("failed to load") =>
        {
            let cause = "this build is statically linked, and has no window";
            return Error::new(action, cause, "use --backend fbdev, or build panel from source");
        }
        minifb::Error::WindowCreate(cause) if cause.contains("XOpenDisplay") => {
            match std::env::var("DISPLAY") {
                Ok(display) if !display.is_empty() => format!("the display {display:?} does not answer"),
                _ => "there is no display (DISPLAY is not set)".into(),
            }
        }
        minifb::Error::WindowCreate(cause) if cause.contains("failed to load") => {
            "the libraries libX11 and libXcursor are not both installed".into()
        }
        minifb::Error::WindowCreate(cause) | minifb::Error::UpdateFailed(cause) => cause.clone(),
        other => other.to_string(),
    };
    Error::new(action, cause, REMEDY)
}
