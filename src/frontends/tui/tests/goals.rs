//! Building proofs in the stepper.

use super::*;
use crate::presentation::session::SessionFile;

fn goal(calculus: &str, text: &str) -> Driver {
    let mut stepper = on(&format!("calculus {calculus}\nx"));
    stepper.command(&format!("goal {text}"));
    stepper
}

const COMPOSITION: &str = "(A -> B) -> (B -> C) -> A -> C";

#[test]
fn composition_is_proved_by_enter_alone_and_then_has_an_image() {
    let mut stepper = goal("jmse", COMPOSITION);
    stepper.shows("1 goal").lacks("image").keys("<Enter><Enter><Enter><Enter>");
    insta::assert_snapshot!("building", stepper.screen());
    stepper.keys("<Enter><Enter>").says("the proof is complete").shows("normal form").shows("CGPS image");
    stepper.keys("u").shows("?₁").keys("h").shows("use f").shows("apply RIntro");
}

#[test]
fn peirces_law_and_distributivity_are_proved_by_keys() {
    let mut peirce = goal("lmmt", "((A -> B) -> A) -> A");
    peirce.keys("<Enter><Enter><Enter><Enter>").shows("λf. μa. ⟨f | (λx. μb. ⟨x | a⟩) :: a⟩").says("complete");
    let mut sums = goal("jmse", "A & (B + C) -> A & B + A & C");
    sums.shows("λJmse∧∨").keys("<Enter>").command("use x").shows("2 goals");
    sums.keys("<Enter><Enter><Enter><Enter>j<Enter><Enter><Enter><Enter>").says("complete");
}

#[test]
fn a_rule_that_does_not_apply_says_why() {
    let mut stepper = goal("jmse", "f : A -> B, a : A |- C");
    for (command, why) in [
        ("apply RIntro", "and the goal `⊢ C` is not of that form"),
        ("apply Cut", "Cut makes a command, and this goal is a term; `apply RSel` comes first"),
        ("apply RAx", "RAx needs a hypothesis that fits `⊢ C`"),
        ("apply RAx a", "`a` has type `A`, but `C` is needed"),
        ("apply RIntr", "did you mean `RIntro`?"),
        ("use f", "`f` is `A → B`, and no left rules or eliminations lead from that to `⊢ C`"),
        ("use g", "`g` is no hypothesis"),
        ("exact z", "`z` is no hypothesis"),
        ("exact {f [a]}", "but `C` is needed"),
        ("normalise", "once its goals are filled"),
    ] {
        stepper.command(command).says(why).keys("<Esc>").shows(" ?₁  ").shows("1 goal");
    }
}

#[test]
fn a_cuts_formula_is_given_or_left_for_unification() {
    let mut stepper = goal("jmse", "f : A -> B, a : A |- B");
    stepper
        .command("apply RSel")
        .command("apply Cut")
        .says("must prove ?")
        .command("use f")
        .says("must use A → B to get B");
    stepper.keys("uu").command("apply Cut A -> B").says("?₁ must prove A → B").keys("<→>").says("?₂ must use A → B");
    stepper.command("exact [?]").says("?₂ must prove A").keys("aa").shows(" {f [a]}");
}

#[test]
fn a_goal_says_whether_it_can_still_be_proved() {
    let mut stepper = goal("lambda-sums", "A -> A + B");
    stepper.keys("p").says("can be proved").keys("<Enter>").command("apply OrI2").keys("p");
    stepper.says("no proof in intuitionistic logic").says("w₀ forces A").says("does not force B");
    stepper.keys("u").lacks("Countermodel").keys("a").shows("λx. inl x");
}

#[test]
fn the_mouse_picks_a_goal_and_a_move() {
    let mut stepper = goal("lambda-sums", "a : A, b : B |- A & B");
    stepper.click("AndI", 2).click("?₂", 2).shows("for ?₂").click("use b", 2).shows("⟨?₁, b⟩");
}

#[test]
fn a_named_proof_makes_a_cut_whose_garbage_goes() {
    let mut stepper = goal("jmse", COMPOSITION);
    stepper.keys("a").command("name compose").command("goal (P -> P) -> P -> P").keys("<Enter>");
    stepper.command("use compose").shows("{compose").command("use f").command("use f").says("complete").shows("bound");
    let before = stepper.app.model.session.scene(WaitPolicy::Waits).units().unwrap();
    stepper.keys("n").shows("normal form");
    assert!(stepper.app.model.session.scene(WaitPolicy::Waits).units().unwrap() < before);
    let log: String = stepper.app.model.session.log.iter().map(|command| format!("{command}\n")).collect();
    let replayed =
        SessionFile::read(&Source::new("log", &format!("cutstep session 3\n{log}"))).unwrap().play(usize::MAX);
    assert_eq!(replayed.unwrap().term(), stepper.app.model.session.term());
}

#[test]
fn a_files_goals_are_opened_and_saved_one_by_one() {
    let file = File::new("sheet.cut", "calculus jmse\nprove id : A -> A = ? -- easy\nprove k : A -> B -> A = ?\n");
    let mut stepper = file.open();
    stepper.shows("term 1 of 2").keys("a").command(&file.save()).keys("y");
    stepper.keys("]<Enter>").shows("use id").command(&file.save()).keys("y");
    assert_eq!(file.text(), "calculus jmse\nprove id : A -> A = λx. x -- easy\nprove k : A -> B -> A = λx. ?\n");
    stepper.command("apply RSel").command("apply Cut A").command(&file.save()).keys("y");
    file.open().keys("]").says("?₁ must prove A.");
}

#[test]
fn an_older_session_keeps_the_numbers_of_its_terms() {
    let file = Source::new("old", "cutstep session 2\nsource term=2\n| prove p : A = ?\n| a\n| b\nend\n");
    assert_eq!(*SessionFile::read(&file).unwrap().play(0).unwrap().term(), crate::logic::syntax::build::free("b"));
}

#[test]
fn a_formula_in_the_editor_becomes_a_goal_with_the_files_types() {
    let mut stepper = on("type N = A -> A\ndef id : N = \\x. x\nid");
    stepper
        .keys("e<Ctrl-U>N -> N")
        .says("Enter makes it a goal")
        .keys("<Enter>")
        .says("must prove N → N")
        .keys("<Enter>")
        .shows("use id");
}

#[test]
fn a_loaded_calculus_has_moves_from_its_typing_lines() {
    let mut stepper = on("x");
    stepper.command(&format!("load {}/tests/theories/lambda-sums.theory", env!("CARGO_MANIFEST_DIR")));
    stepper.command("calculus my-lambda-sums").command("goal A & B -> B & A").keys("<Enter><Enter><Enter><Enter>");
    stepper.shows("λx. ⟨snd x, fst x⟩");
}
