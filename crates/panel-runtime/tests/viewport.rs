//! Rotation, scaling and the way back for touches, on fixed cases and on random ones.

use fastrand::Rng;
use panel_core::{Area, Damage, Point, Size};
use panel_runtime::{Frame, Picture, Rotation, Viewport};

const WHITE: u16 = 0xFFFF;

fn frame(size: Size, pixels: &[u16], areas: &[Area]) -> Frame {
    let mut frame = Frame::default();
    frame.picture = Picture::from_pixels(size, pixels.to_vec()).unwrap();
    frame.backlight = Frame::FULL_BACKLIGHT;
    frame.damage = Damage::new();
    areas.iter().for_each(|&area| frame.damage.add(area));
    frame
}

fn view(size: Size, pixels: &[u16], screen: Size, rotation: Rotation) -> Viewport {
    let mut viewport = Viewport::new(screen, rotation);
    assert_eq!(viewport.update(&frame(size, pixels, &[])).areas(), [Area::of(screen)]);
    viewport
}

fn points(area: Area) -> impl Iterator<Item = Point> {
    (area.top..=area.bottom).flat_map(move |y| (area.left..=area.right).map(move |x| Point::new(x, y)))
}

fn index(size: Size, at: Point) -> usize {
    at.y as usize * size.width as usize + at.x as usize
}

fn noise(rng: &mut Rng, size: Size) -> Vec<u16> {
    (0..size.width * size.height).map(|_| rng.u16(..)).collect()
}

/// Runs `check` on sizes of panel and screen, in every rotation.
fn for_random_layouts(check: impl Fn(&mut Rng, Size, Size, Rotation)) {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let [panel, screen] = [(); 2].map(|()| Size::new(rng.u32(1..48), rng.u32(1..48)));
        for rotation in Rotation::ALL {
            println!("seed {seed}: {panel} on {screen} at {rotation}");
            check(&mut rng, panel, screen, rotation);
        }
    }
}

#[test]
fn turns_are_clockwise() {
    for (degrees, screen, expected) in [
        ("0", Size::new(3, 2), [1, 2, 3, 4, 5, 6]),
        ("90", Size::new(2, 3), [4, 1, 5, 2, 6, 3]),
        ("180", Size::new(3, 2), [6, 5, 4, 3, 2, 1]),
        ("270", Size::new(2, 3), [3, 6, 2, 5, 1, 4]),
    ] {
        let viewport = view(Size::new(3, 2), &[1, 2, 3, 4, 5, 6], screen, degrees.parse().unwrap());
        assert_eq!(viewport.picture().pixels(), expected, "{degrees}");
    }
    assert!("45".parse::<Rotation>().unwrap_err().to_string().contains("0, 90, 180 or 270"));
}

#[test]
fn at_its_own_size_the_picture_and_its_damage_are_exact() {
    let size = Size::new(256, 256);
    let all = Vec::from_iter(0..=u16::MAX);
    let mut viewport = view(size, &all, size, Rotation::Deg0);
    assert!(viewport.picture().pixels() == all);

    // What is not declared damaged is not looked at.
    let area = Area::new(10, 20, 17, 35);
    assert_eq!(viewport.update(&frame(size, &vec![0; all.len()], &[area])).areas(), [area]);
    for at in points(Area::of(size)) {
        let expected = if area.contains(at) { 0 } else { all[index(size, at)] };
        assert_eq!(viewport.picture().pixels()[index(size, at)], expected);
    }
    assert!(viewport.update(&frame(size, &all, &[])).is_empty());
}

#[test]
fn at_whole_multiples_each_pixel_is_the_one_that_a_touch_there_reaches() {
    for_random_layouts(|rng, panel, spare, rotation| {
        let factor = rng.u32(1..4);
        let bars = if rng.bool() { Size::new(spare.width, 0) } else { Size::new(0, spare.height) };
        let screen = rotation.turn_size(panel) * factor + bars;
        let pixels = noise(rng, panel);
        let viewport = view(panel, &pixels, screen, rotation);
        let map = viewport.touch_map();
        let mut touches = vec![0; pixels.len()];
        for at in points(Area::of(screen)) {
            let touched = map.to_panel(at).map(|touched| index(panel, touched));
            assert_eq!(viewport.picture().pixels()[index(screen, at)], touched.map_or(0, |i| pixels[i]));
            touched.inspect(|&i| touches[i] += 1);
        }
        assert!(touches.iter().all(|&count| count == factor * factor));
    });
}

#[test]
fn at_any_scale_a_touch_reaches_a_pixel_that_shows_there() {
    for_random_layouts(|rng, panel, screen, rotation| {
        let white = vec![WHITE; (panel.width * panel.height) as usize];
        let viewport = view(panel, &white, screen, rotation);
        let map = viewport.touch_map();
        for at in points(Area::of(screen).grown(2)) {
            let lit =
                Area::of(screen).contains(at) && viewport.picture().pixels()[index(screen, at)] == WHITE;
            assert_eq!(map.to_panel(at), lit.then(|| map.nearest(at)));
            assert!(Area::of(panel).contains(map.nearest(at)));
        }
        let on_picture = Vec::from_iter(points(Area::of(screen)).filter(|&at| map.to_panel(at).is_some()));
        if on_picture.len() * 25 < white.len() {
            // One pixel among so many may round away.
            return;
        }
        let at = rng.choice(on_picture).unwrap();
        let mut dotted = white;
        dotted[index(panel, map.nearest(at))] = 0;
        assert_ne!(view(panel, &dotted, screen, rotation).picture().pixels()[index(screen, at)], WHITE);
    });
}

#[test]
fn redrawing_the_damage_equals_redrawing_everything() {
    for_random_layouts(|rng, panel, screen, rotation| {
        let mut pixels = noise(rng, panel);
        let mut viewport = view(panel, &pixels, screen, rotation);
        let before = viewport.picture().clone();
        let [a, b] = [(); 2].map(|()| Point::new(rng.i32(-2..50), rng.i32(-2..50)));
        let area = Area::between(a, b);
        points(area.intersection(Area::of(panel))).for_each(|at| pixels[index(panel, at)] = rng.u16(..));
        let damage = viewport.update(&frame(panel, &pixels, &[area]));
        assert_eq!(viewport.picture(), view(panel, &pixels, screen, rotation).picture());
        for at in points(Area::of(screen)) {
            let same = viewport.picture().pixels()[index(screen, at)] == before.pixels()[index(screen, at)];
            assert!(same || damage.areas().iter().any(|area| area.contains(at)));
        }
    });
}

#[test]
fn no_hairline_is_lost_from_800_to_320_pixels() {
    for (ink, paper) in [(WHITE, 0), (0, WHITE)] {
        for column in 0..800 {
            let mut line = [paper; 800];
            line[column] = ink;
            let viewport = view(Size::new(800, 5), &line.repeat(5), Size::new(320, 2), Rotation::Deg0);
            let green = |pixel: u16| pixel >> 5 & 63;
            let contrast =
                viewport.picture().pixels()[..320].iter().map(|&p| green(p).abs_diff(green(paper)));
            // It covers two fifths of a pixel; at least a quarter of full contrast is to be left.
            assert!(contrast.sum::<u16>() >= 16, "column {column}");
        }
    }
}

#[test]
fn enlarging_blends_only_the_pixel_on_an_edge() {
    let viewport = view(Size::new(2, 1), &[0, WHITE], Size::new(7, 4), Rotation::Deg0);
    let [0, 0, 0, edge, WHITE, WHITE, WHITE] = viewport.picture().pixels()[..7] else { panic!("blurred") };
    assert!(0 < edge && edge < WHITE);
}

#[test]
fn touches_and_bars_follow_changes_of_size() {
    let mut viewport = view(Size::new(4, 2), &[WHITE; 8], Size::new(4, 2), Rotation::Deg0);
    let map = viewport.touch_map();
    let square = frame(Size::new(2, 2), &[1, 2, 3, 4], &[]);
    assert_eq!(viewport.update(&square).areas(), [Area::new(0, 0, 3, 1)]);
    assert_eq!(viewport.picture().pixels(), [0, 1, 2, 0, 0, 3, 4, 0]);
    assert_eq!([0, 2].map(|x| map.to_panel(Point::new(x, 1))), [None, Some(Point::new(1, 1))]);
    viewport.resize(Size::new(2, 2));
    assert_eq!(map.to_panel(Point::new(0, 1)), Some(Point::new(0, 1)));
    viewport.update(&square);
    assert_eq!(viewport.picture().pixels(), [1, 2, 3, 4]);
}

#[test]
fn dimming_reaches_pixels_that_have_not_changed() {
    let mut viewport = view(Size::new(1, 1), &[WHITE], Size::new(1, 1), Rotation::Deg0);
    let mut dim = frame(Size::new(1, 1), &[WHITE], &[]);
    // Mid grey gives 21.8% of white's light.
    dim.backlight = 218;
    assert!(viewport.update(&dim).is_empty());
    viewport.set_dimming(true);
    for (backlight, expected) in [(218, 0x8410), (0, 0), (1000, WHITE)] {
        dim.backlight = backlight;
        assert!(!viewport.update(&dim).is_empty());
        assert_eq!(viewport.picture().pixels(), [expected]);
    }
}

#[test]
fn extreme_sizes_are_taken() {
    let huge =
        view(Size::new(4096, 2), &[[WHITE; 4096], [0; 4096]].concat(), Size::new(1, 1), Rotation::Deg90);
    assert!(!matches!(huge.picture().pixels(), [0 | WHITE]));
    let mut none = Viewport::new(Size::zero(), Rotation::Deg270);
    assert!(none.update(&Frame::default()).is_empty());
    assert_eq!(none.touch_map().nearest(Point::new(i32::MIN, i32::MAX)), Point::zero());
}
