//! Terms of the size that people bring, at each step of their reductions.

use super::*;
use crate::presentation::session::{Command, Pane};
use ratatui::style::Color;

const TERMS: [(&str, usize); 7] = [
    ("arithmetic", 1),
    ("arithmetic", 2),
    ("arithmetic", 3),
    ("classical", 1),
    ("combinators", 1),
    ("lambda", 1),
    ("polymorphic", 1),
];

/// The samples of the calculi that the lecture's files lack.
const SAMPLES: [&str; 5] = ["commuting-conversion", "distributivity", "de-morgan", "vacuous-mu", "peirce-mu"];

fn without_caption(name: &str) -> Driver {
    let mut stepper = sample(name);
    stepper.keys("<Esc>");
    stepper
}

/// The rows of a pane, with its title.
fn pane(stepper: &mut Driver, pane: Pane) -> String {
    let screen = stepper.screen();
    let (area, _) = stepper.app.model.seen.drawn.panes.iter().rfind(|(_, shown)| *shown == pane).unwrap();
    screen.lines().skip(area.y.into()).take(area.height.into()).map(|line| format!("{line}\n")).collect()
}

/// The units that are drawn under the title: one for each `●` or `○`, and a tower that is a number for its height.
fn drawn_units(pane: &str) -> u64 {
    let is_of_towers = |line: &&str| line.chars().all(|sign| "●○×− ".contains(sign) || sign.is_ascii_digit());
    let numbers =
        |line: &str| line.split(' ').filter_map(|word| word.split('−').next()?.parse::<u64>().ok()).sum::<u64>();
    pane.matches(['●', '○']).count() as u64 + pane.lines().filter(is_of_towers).map(numbers).sum::<u64>()
}

fn each_screen(size: (u16, u16), mut check: impl FnMut(&mut Driver)) {
    for stepper in TERMS.map(|(name, term)| lecture(name, term)).into_iter().chain(SAMPLES.map(without_caption)) {
        let mut stepper = stepper.sized(size.0, size.1);
        check(&mut stepper);
        while stepper.app.model.session.chosen_redex.is_some() {
            check(stepper.keys("<Enter>"));
        }
    }
}

fn can_be_read(stepper: &mut Driver) {
    let derivation = pane(stepper, Pane::Derivation);
    let image = pane(stepper, Pane::Image);
    let session = stepper.app.model.session.scene(WaitPolicy::Waits);
    assert!(!derivation.contains('…') && !derivation.contains("no room"), "{derivation}");
    if let Some(step) = session.chosen_step(Pen::default()) {
        let typing = session.typing().unwrap().as_ref().unwrap();
        let of_redex = || typing.derivation.iter().filter(|(_, inference)| step.is_skeleton(inference.position));
        // An axiom at the very top may go without its bar.
        for (_, inference) in of_redex().filter(|(id, _)| !typing.derivation.premises(*id).is_empty()) {
            assert!(derivation.contains(&format!("═ {}", inference.rule.unwrap())), "{derivation}");
        }
        assert!(derivation.contains('═'), "{derivation}");
    }
    match session.units() {
        Some(units) => assert_eq!(drawn_units(&image), units, "{image}"),
        None => assert!(image.contains("No image") && !image.contains('?') && image.lines().count() == 3, "{image}"),
    }
    let successor = session.translator().unwrap().names.successor;
    assert!(!session.state().abbreviations.has_name(&successor));
    assert!(successor == "s" || !image.contains(" s("), "{image}");
}

#[test]
fn every_step_can_be_read_on_a_small_screen() {
    each_screen((80, 24), can_be_read);
}

#[test]
fn every_step_can_be_read_on_a_large_screen() {
    each_screen((120, 35), can_be_read);
}

#[test]
fn every_cut_is_drawn_whole_and_every_sentence_ends() {
    each_screen((80, 24), |stepper| {
        let screen = stepper.screen();
        let sentence: String = screen.lines().skip_while(|line| !line.starts_with(" ▹")).take(2).collect();
        assert!(sentence.ends_with('.'), "{screen}");
        let Some(rule) = stepper.app.model.session.chosen_redex.as_ref().map(|redex| redex.rule.symbol) else { return };
        stepper.app.model.session.apply(Command::View(Some("cut".into()))).unwrap();
        let cut = pane(stepper, Pane::Derivation);
        assert!(cut.contains(&format!("→{rule}")) && cut.contains('═') && !cut.contains('…'), "{cut}");
        stepper.app.model.session.apply(Command::View(Some("tree".into()))).unwrap();
    });
}

#[test]
fn inside_a_step_the_towers_add_up_and_the_term_over_them_stays_still() {
    for (name, term) in [("arithmetic", 1), ("combinators", 1), ("lambda", 1)] {
        let mut stepper = lecture(name, term);
        let mut still = None;
        while stepper.app.model.session.chosen_redex.is_some() {
            let image = pane(&mut stepper, Pane::Image);
            assert_eq!(
                Some(drawn_units(&image)),
                stepper.app.model.session.scene(WaitPolicy::Waits).units(),
                "{image}"
            );
            let lines: Vec<String> = image.lines().map(str::to_owned).collect();
            let over_towers = lines.iter().position(|line| drawn_units(line) > 0).unwrap() - 1;
            let now = (over_towers, lines[over_towers].clone());
            if stepper.app.model.session.played_beta_step_count() == 0 {
                still = Some(now.clone());
            }
            assert_eq!(still, Some(now));
            stepper.keys(".");
        }
    }
}

#[test]
fn a_continuation_that_is_garbage_is_seen_to_be_dropped() {
    let mut stepper = sample("vacuous-mu");
    stepper.shows("continuations as garbage").shows("1 continuation dropped from the garbage");
    assert!(!stepper.screen().contains("unit"), "{}", stepper.screen());
}

#[test]
fn a_witness_in_another_target_is_played_by_its_rules() {
    let mut stepper = on(r"(\x. f x) a");
    stepper.command("translation embed-j").shows("in λJ").shows("(λx. f(x, x. x))(a, x. x)").shows("β takes 1 step");
    let mut stepper = on("calculus lambda-sums\n(\\x. x) a");
    stepper.command("translation embed-sums").keys(".").shows("step 1/3 β").shows("The next is by the rule σ");
}

#[test]
fn a_unit_goes_in_plain_sight() {
    let mut stepper = on(GARBAGE);
    let marks = |stepper: &mut Driver| ['●', '○', '×'].map(|mark| pane(stepper, Pane::Image).matches(mark).count());
    stepper.keys("L");
    assert_eq!(
        [marks(&mut stepper), marks(stepper.keys(".")), marks(stepper.keys("."))],
        [[10, 3, 0], [10, 2, 1], [10, 1, 1]]
    );
}

#[test]
fn a_part_keeps_its_colour_in_each_copy() {
    let mut stepper = on("{hello (x) g [x, x]}").sized(120, 35);
    let buffer = stepper.buffer();
    let screen = stepper.screen();
    let colours = |row: usize| -> Vec<Color> {
        let line = screen.lines().nth(row).unwrap().split('│').next().unwrap();
        line.match_indices("hello").map(|(at, _)| buffer[(width(&line[..at]) as u16, row as u16)].fg).collect()
    };
    let in_redex = colours(2)[0];
    let (_, preview) = stepper.find("→σ", 0);
    let (_, axiom) = stepper.find("⊢ hello", 0);
    assert_ne!(in_redex, Color::Reset);
    assert_eq!((colours(preview.into()), colours(axiom.into())), (vec![in_redex; 2], vec![in_redex]));
}

#[test]
fn a_context_has_no_name_twice() {
    on(r"\x. \x. x").shows("x : A, x1 : B ⊢ x1 : B");
    on(r"x (\x. x)").sized(120, 35).shows("x1 : A ⊢ x1 : A");
}

#[test]
fn our_names_are_not_the_users() {
    on(r"{(\g. {s [g, k]}) [m]}").command("view compact").shows("λg' k'.").shows("suc(g')").shows("λm'.");
}

#[test]
fn one_count_of_steps() {
    lecture("combinators", 1).keys("<Enter><Enter>n").shows("step 10 ·").shows("normal form after 10 steps");
}

#[test]
fn drawing_changes_nothing() {
    let mut stepper = on(GARBAGE);
    for line in ["focus image", "scroll 500", "in", "in", "layout trace", "scroll -500"] {
        stepper.app.model.session.apply(line.parse().unwrap()).unwrap();
        let before = stepper.app.model.session.display.clone();
        stepper.screen();
        assert_eq!(stepper.app.model.session.display, before);
    }
}
