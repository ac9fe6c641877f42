//! `draws_same` and `plays_same`.

use crate::support::report;

fn compared(call: &str) -> String {
    let tests = format!("{call}; // returns true");
    let report = report(&[
        ("a.test.js", &tests),
        ("sourcescope.toml", "modules = ['rune', 'curve', 'sound']"),
    ]);
    let verdict = &report.verdicts[0];
    verdict.outcomes[0]
        .actual
        .clone()
        .unwrap_or_else(|| verdict.errors[0].diagnostic().message.clone())
}

#[test]
fn runes_are_compared_by_their_pictures() {
    for (runes, wanted) in [
        ("turn_upside_down(heart), flip_vert(flip_horiz(heart))", "true"),
        ("stackn(3, sail), stack_frac(2 / 3, stack(sail, sail), sail)", "true"),
        ("square, beside_frac(0.3, square, square)", "true"),
        (
            "beside(nova, rcross), quarter_turn_left(stack(quarter_turn_right(nova), quarter_turn_right(rcross)))",
            "true",
        ),
        ("sail, flip_horiz(sail)", "false"),
        ("heart, red(heart)", "false"),
        ("stackn(16, circle), stackn(17, circle)", "false"),
        ("overlay(circle, square), overlay_frac(0.4, circle, square)", "false"),
        ("heart, undefined", "`draws_same` expects two runes, but got `undefined`."),
    ] {
        assert_eq!(compared(&format!("draws_same({runes})")), wanted, "{runes}");
    }
}

#[test]
fn curves_are_compared_whatever_their_direction_and_pace() {
    for (curves, wanted) in [
        ("unit_circle, invert(unit_circle)", "true"),
        ("unit_line, t => make_point(t * t, 0)", "true"),
        ("unit_line, t => make_point(t / 2, 0)", "false"),
        ("unit_line, t => make_color_point(t, 0, 255, 0, 0)", "false"),
        ("unit_line, t => make_point(t, Infinity)", "false"),
        (
            "unit_line, t => t",
            "`draws_same` expects curves that give points, but got the number 0.",
        ),
    ] {
        assert_eq!(compared(&format!("draws_same({curves})")), wanted, "{curves}");
    }
}

#[test]
fn sounds_are_compared_by_their_levels() {
    for (sounds, wanted) in [
        (
            "sine_sound(440, 0.1), consecutively(list(sine_sound(440, 0.05), sine_sound(440, 0.05)))",
            "true",
        ),
        ("sine_sound(440, 0.1), make_sound(t => math_sin(880 * math_PI * t), 0.1)", "true"),
        ("sine_sound(440, 0.1), sine_sound(441, 0.1)", "false"),
        ("sine_sound(440, 0.1), sine_sound(440, 0.2)", "false"),
        ("silence_sound(1), 1", "`plays_same` expects two sounds, but got the number 1."),
    ] {
        assert_eq!(compared(&format!("plays_same({sounds})")), wanted, "{sounds}");
    }
}
