//! Theories in the stepper.

use super::*;
use std::fs;

const ABLATION: &str = "translation mine extends cgps\n(x : G, K) = x G K\n";

#[test]
fn a_saved_theory_is_reloaded_and_the_verdict_changes() {
    let file = File::new("mine.theory", ABLATION);
    let mut stepper = on("{f (a :: (x) x [])}");
    stepper.command(&format!("load {}", file.name())).command("translation mine").shows("collapsed");
    for (clause, shown) in [("x s(G) Q", "the left side has no `Q`"), ("x s(G) K", "μ takes 1 β-step")] {
        fs::write(&file.path, ABLATION.replace("x G K", clause)).unwrap();
        stepper.input(Input::FileChanged).shows(shown);
    }
    stepper.keys("u").shows("collapsed");
}

#[test]
fn a_recording_plays_without_its_theory_file() {
    let file = File::new("mine.theory", format!("{ABLATION}calculus free extends lmmt-free"));
    let recording = file.beside("talk.session");
    let mut stepper = on("mu r. <mu a. <y | r> | mu~ x. <z | r>>");
    stepper.command(&format!("record {recording}")).command(&format!("load {}", file.name()));
    stepper.command("calculus free").keys("j<Enter>").shows("step 1").command("record");
    fs::remove_file(&file.path).unwrap();
    let script = crate::presentation::session::SessionFile::read(&Source::open(recording.as_ref()).unwrap()).unwrap();
    let session = script.play(script.commands.len()).unwrap();
    assert_eq!((session.state().calculus.id, session.term()), ("free", stepper.app.model.session.term()));
    stepper.shows("μr. ⟨z | r⟩");
}

#[test]
fn a_classical_term_has_an_image_whose_bound_falls() {
    let mut stepper = sample("peirce");
    stepper.shows("classical image").keys("<Enter>").shows("bound 22 → 18");
    stepper.keys(".").shows("only hands").keys(",");
    stepper.command("translation cgps").shows("`:translation");
}

#[test]
fn the_colon_view_unfolds_a_users_clauses() {
    let file = File::new("mine.theory", ABLATION);
    let mut stepper = on("{y []}");
    stepper.command(&format!("load {}", file.name())).command("translation mine").command("focus image");
    stepper.command("view colon").command("in").shows("(y [] : s(g), k)");
    stepper.command("in").command("in").shows("y s(g) k");
}

#[test]
fn a_step_that_loses_the_type_is_marked_and_its_reduct_is_typed_afresh() {
    let theory = File::new("first.theory", "calculus first extends lambda\nrule first: t u => t");
    let library = crate::logic::library::EMPTY.with_files(std::slice::from_ref(&theory.path)).unwrap();
    let opening = crate::presentation::session::SourceToOpen::new(
        Source::new("term", "calculus first\nf a"),
        Default::default(),
        library,
    );
    let mut stepper = on("x");
    stepper.app.model.session = Session::open(opening).unwrap();
    stepper.shows("loses the type").keys("<Enter>").shows("type A").lacks("untypable");
}
