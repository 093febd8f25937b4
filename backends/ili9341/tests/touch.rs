//! The touch driver and its calibration, on the model.

use embedded_graphics_core::prelude::*;
use panel_ili9341::{Calibration, Edges, Error, Orientation, Reading, Touchscreen};
use panel_ili9341_model::{PenIrq, Spi, Traffic, Xpt2046};

const AT: Option<Reading> = Some(Reading { x: 1000, y: 2000 });

/// Runs `test` with PENIRQ wired, and without.
fn either_way(test: impl Fn(&Xpt2046, &mut Touchscreen<Spi, PenIrq>)) {
    for wired in [true, false] {
        let pad = Xpt2046::new();
        test(&pad, &mut Touchscreen::new(pad.spi(), wired.then(|| pad.penirq())).unwrap());
        assert_eq!(pad.fault(), None);
    }
}

#[test]
fn a_finger_lands_moves_and_lifts() {
    either_way(|pad, touch| {
        assert_eq!(touch.read(), Ok(None));
        for (x, y) in [(1000, 2000), (100, 100), (4000, 100), (100, 4000), (4000, 4000)] {
            pad.press(x, y);
            assert_eq!(touch.read(), Ok(Some(Reading { x, y })));
        }
        pad.lift();
        assert_eq!(touch.read(), Ok(None));
    });
}

#[test]
fn penirq_keeps_the_bus_quiet() {
    let pad = Xpt2046::new();
    let mut touch = Touchscreen::new(pad.spi(), Some(pad.penirq())).unwrap();
    pad.take_traffic();
    assert_eq!((touch.read(), pad.take_traffic()), (Ok(None), Traffic::default()));
    pad.press(1000, 2000);
    assert_eq!((touch.read(), pad.take_traffic()), (Ok(AT), Traffic { calls: 1, bytes: 51 }));
}

#[test]
fn spikes_are_ignored() {
    either_way(|pad, touch| {
        pad.press(1000, 2000);
        pad.add_noise([0, 900, 0, -900, 3, -3, 0, 0, 0, 2000, 0, 0]);
        assert_eq!(touch.read(), Ok(AT));
    });
}

#[test]
fn a_doubtful_reading_neither_presses_nor_moves_nor_lifts() {
    let doubts: [fn(&Xpt2046); 4] = [
        |pad| pad.add_noise([0, 100, 200, 300, 400, 500]),
        |pad| pad.press_with(3000, 3000, 5000),
        |pad| pad.press(4095, 3000),
        |pad| pad.press(3000, 0),
    ];
    for doubt in doubts {
        either_way(|pad, touch| {
            pad.press(3000, 3000);
            doubt(pad);
            assert_eq!(touch.read(), Ok(None));
            pad.press(1000, 2000);
            assert_eq!(touch.read(), Ok(AT));
            pad.press(3000, 3000);
            doubt(pad);
            assert_eq!(touch.read(), Ok(AT));
        });
    }
}

#[test]
fn lifting_during_a_reading_does_not_move_the_finger() {
    for conversions in 0..17 {
        either_way(|pad, touch| {
            pad.press(1000, 2000);
            touch.read().unwrap();
            pad.lift_after(conversions);
            assert!([AT, None].contains(&touch.read().unwrap()), "after {conversions}");
            assert_eq!(touch.read(), Ok(None));
        });
    }
}

#[test]
fn a_resting_finger_stays_still() {
    either_way(|pad, touch| {
        for (x, y) in [(1000, 2000), (1006, 1995), (993, 2008)] {
            pad.press(x, y);
            assert_eq!(touch.read(), Ok(AT));
        }
    });
}

#[test]
fn a_failed_transfer_is_reported_and_survived() {
    either_way(|pad, touch| {
        pad.press(1000, 2000);
        pad.spi().fail_after(0);
        assert_eq!([touch.read(), touch.read()], [Err(Error::Spi), Ok(AT)]);
    });
}

#[test]
fn edges_scale_mirror_swap_and_clamp() {
    let edges = Edges { left: 3900, right: 200, top: 400, bottom: 3590, swap_axes: true };
    let calibration = Calibration::from_edges(edges).unwrap();
    for (x, y, pixel) in
        [(400, 3900, (0, 0)), (3590, 200, (239, 319)), (1404, 200, (239, 100)), (0, u16::MAX, (0, 0))]
    {
        assert_eq!(calibration.locate(Reading { x, y }, Orientation::Portrait), pixel.into());
    }
}

#[test]
fn three_touches_on_skewed_plates_find_every_pixel_in_every_orientation() {
    let reading = |x, y| Reading { x: (3700 - 10 * y - x) as u16, y: (250 + 14 * x + y) as u16 };
    // These are in landscape, where the portrait's top right is the origin.
    let touches = [(20, 20), (300, 30), (40, 220)].map(|(x, y)| (Point::new(x, y), reading(239 - y, x)));
    let calibration = Calibration::from_touches(touches, Orientation::Landscape).unwrap();
    for (x, y) in (0..240).flat_map(|x| (0..320).map(move |y| (x, y))) {
        let locate = |orientation| calibration.locate(reading(x, y), orientation);
        assert_eq!(locate(Orientation::Portrait), Point::new(x, y));
        assert_eq!(locate(Orientation::Landscape), Point::new(y, 239 - x));
        assert_eq!(locate(Orientation::PortraitFlipped), Point::new(239 - x, 319 - y));
        assert_eq!(locate(Orientation::LandscapeFlipped), Point::new(319 - y, x));
    }
}

#[test]
fn a_calibration_that_spans_nothing_is_refused() {
    assert_eq!(Calibration::from_edges(Edges { left: 7, right: 7, ..Edges::default() }), None);
    for third in [(20, 20), (0, 320), (i32::MIN, 0)] {
        let touches = [((0, 0), 1, 1), ((10, 10), 900, 1), (third, 1, 900)];
        let touches = touches.map(|(at, x, y)| (at.into(), Reading { x, y }));
        assert_eq!(Calibration::from_touches(touches, Orientation::Portrait), None);
    }
}
