//! Terms that are too large to be named whole for each frame.

use super::on;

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
