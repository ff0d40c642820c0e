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
fn a_run_that_fills_the_history_ends_early_but_a_recorded_one_does_not() {
    let mut stepper = on(&format!("\\x. x{}", " x".repeat(20_000)));
    let theory = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/theories/runaway.theory");
    stepper.command(&format!("load {theory}")).command("calculus d");
    let start = stepper.app.model.session.clone();
    let run = Command::Run(RunLength::Steps(200));

    let mut live = start.clone();
    live.apply(run.clone()).unwrap();
    let taken = live.state().step;
    assert!((1..200).contains(&taken) && live.notice.as_ref().unwrap().contains("run again to go on"), "{taken}");
    let script = SessionFile::of(&live);
    assert_eq!(script.play(script.commands.len()).unwrap().state().step, taken);

    let mut recorded = start;
    recorded.replay(&run).unwrap();
    assert_eq!(recorded.state().step, 200);
}
