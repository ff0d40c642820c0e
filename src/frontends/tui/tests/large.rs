//! Terms that are too large to be named whole for each frame, or to be copied for each step of a run.

use super::on;
use crate::presentation::session::{Command, RunLength, SessionFile};

/// `redex` beside 6,000 nodes, under two binders with one name. A free `x1` is far out of sight.
fn large(redex: &str) -> String {
    format!("\\x. {{f ((\\x. {redex}) :: {{g (x :: {}x1 :: [])}} :: [])}}", "a :: ".repeat(3_000))
}

#[test]
fn every_pane_has_the_names_of_the_derivation() {
    let mut stepper = on(&large("{x (x) {h (x :: [])} []}")).sized(140, 40);
    stepper
        .says("(x3) {h (x3 :: [])} []")
        .says("σ puts x2 for the one x3 in")
        .says("t = x2")
        .says("Γ, x2 : A, x3 : A ⊢");
    stepper.keys("j").says("l = ").says("h (x3 :: [])");
}

#[test]
fn a_step_shows_the_units_of_its_reduct() {
    let units = |text: &str| crate::read(text, None).unwrap()[0].translate("cgps").unwrap().units;
    let [before, after] = ["{{x []} []}", "{x []}"].map(|redex| units(&large(redex)));
    let mut stepper = on(&large("{{x []} []}")).sized(140, 40);
    stepper.says(&format!("{before} → {after}")).keys("<Enter>").says(&format!("image · {after} units"));
}

#[test]
fn a_run_that_fills_the_history_goes_on_as_a_leap_but_a_stored_one_keeps_its_steps() {
    let mut stepper = on(&format!("\\x. x{}", " x".repeat(20_000)));
    let theory = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/theories/runaway.theory");
    stepper.command(&format!("load {theory}")).command("calculus d");
    let start = stepper.app.model.session.clone();
    let run = Command::Run(RunLength::Steps(200).into());

    let mut live = start.clone();
    live.apply(run.clone()).unwrap();
    let kept_count = live.history.len() - start.history.len() - 1;
    assert!(live.state().step == 200 && (1..199).contains(&kept_count), "{kept_count}");
    assert_eq!(live.log.last().unwrap().to_string(), format!("keeping {kept_count} run 200"));
    let script = SessionFile::of(&live);
    let played = script.play(script.commands.len()).unwrap();
    assert_eq!((played.term(), played.history.len()), (live.term(), live.history.len()));

    let mut stored = start.clone();
    stored.replay(&run).unwrap();
    assert_eq!((stored.term(), stored.history.len()), (live.term(), start.history.len() + 200));
}

#[test]
fn a_long_run_under_a_binder_reaches_its_normal_form_and_is_played_back_alike() {
    let chain = format!("(\\z. z) ({}x :: [])", "(\\z. z) :: ".repeat(20_000));
    let mut live = on(&format!("{{y ((\\x. {{{chain}}}) :: [])}}")).app.model.session.clone();
    live.apply("normalise".parse().unwrap()).unwrap();
    assert_eq!((live.state().step, live.term().size()), (40_003, 7));
    let script = SessionFile::of(&live);
    let played = script.play(script.commands.len()).unwrap();
    assert_eq!((played.term(), played.history.len()), (live.term(), live.history.len()));
}
