//! Each command, by its keys or at the prompt.

use super::*;
use crate::presentation::session::table;
use std::time::{Duration, Instant};

const OMEGA: &str = r"(\x. x x) (\x. x x)";
const TWO_TWO: &str = r"def two = \f. \x. {f ({f (x :: [])} :: [])}; {two (two :: [])}";

#[test]
fn garbage_goes_down_one_unit_at_a_time() {
    let mut stepper = on(GARBAGE);
    stepper.shows("13 units").keys(".").shows("12 units").keys(".").shows("11 units").keys(",,").shows("13 units");
    stepper.keys("<Enter>").shows("10 units").shows("step 1");
    stepper.keys("uj<Enter>").shows("11 units").keys("n").shows("8 units").shows("step 2 · normal form");
    stepper.keys("uur").shows("11 units").keys("rr").shows("nothing to redo");
}

#[test]
fn the_last_beta_step_completes_the_step_and_can_be_taken_back() {
    on(GARBAGE)
        .keys("...")
        .shows("step 1")
        .shows("10 units")
        .keys(",")
        .shows("step 0")
        .shows("11 units")
        .keys("u")
        .shows("13 units");
    on("{y []}").keys("t.").shows("collapses").shows("step 1").keys(",").shows("step 0");
    on(r"{(\x. y) (y :: [])}").keys("tt.").shows("no witness").shows("step 0");
    on("{y []}").command("successor unit").keys(".").shows("1 unit").shows("β 1/2").keys(".").shows("step 1");
}

#[test]
fn the_ledger_is_honest_about_copying() {
    on("{{f (a :: [])} (x) g (x :: x :: x :: [])}")
        .shows("12 + 11 copied − 6 spent = 17")
        .shows("bound 30")
        .keys("<Enter>")
        .shows("bound 17");
}

#[test]
fn running() {
    on(TWO_TWO).command("run 3").shows("step 3").command("until beta").shows("▸ β").shows("step 7");
    on(OMEGA).keys("n").shows("cycle: seen at step 0");
    on(TWO_TWO)
        .command("skip sigma epsilon")
        .keys("<Enter>")
        .shows("step 3")
        .keys("u")
        .shows("step 0")
        .keys("r")
        .shows("step 3");
    on(r"{(\x. x) (a :: [])}").command("skip admin").keys("..").shows("β 3/6 key").keys(",").shows("β 1/6 drop");
    on(GARBAGE).command("strategy innermost").keys("<Enter>").shows("11 units");
    on(TWO_TWO).command("strategy random 7").keys("n").shows("normal form");
}

#[test]
fn a_run_that_is_ended_early_keeps_its_steps_and_logs_just_those() {
    let mut stepper = on(r"(\x. x x x) (\x. x x x)");
    let control = std::sync::Arc::new(crate::support::work::WorkHandle::default());
    control.ask_to_end();
    control.run(|| stepper.app.handle(Input::Event(Event::Key(key("n")))));
    stepper.shows("stopped after 1 step").command("run 4999").shows("step 5000").keys("u").shows("step 1000");
    assert_eq!(stepper.app.model.session.log[1].to_string(), "run 1");
}

#[test]
fn a_term_that_keeps_growing_stops_at_a_stated_size() {
    // Each round doubles the argument, so the size comes in few steps.
    let mut session = on(r"(\x. \a. x x (a a)) (\x. \a. x x (a a)) y").app.model.session;
    session.apply("normalise".parse().unwrap()).unwrap();
    assert!((500_000..=1_000_000).contains(&session.term().size()));
    assert!(session.notice.as_ref().unwrap().contains("keeps growing, and would pass 1000000 nodes"));
    session.apply("unbounded run 6".parse().unwrap()).unwrap();
    assert!(session.term().size() > 4_000_000);
}

#[test]
fn a_refused_command_changes_nothing() {
    let mut stepper = lecture("arithmetic", 3);
    stepper.keys("g").command("run 14").keys("<Esc>");
    let before = stepper.app.model.session.reducts.as_ref().unwrap().root;
    stepper.command("node 99999").shows("no such node");
    assert_eq!(stepper.app.model.session.reducts.as_ref().unwrap().root, before);
}

#[test]
fn a_very_long_name_is_drawn_and_is_too_much_for_the_clipboard() {
    on(&format!("(\\x. x) {}", "a".repeat(300_000))).shows("step 0").keys("y").shows("too large for the clipboard");
}

#[test]
fn playing_takes_a_step_at_each_beat() {
    let mut stepper = on(GARBAGE);
    let later = |seconds| Instant::now() + Duration::from_secs(seconds);
    stepper.keys("<Space>").app.handle(Input::Beat(later(1)));
    stepper.shows("playing").shows("step 1").keys("<Space>").app.handle(Input::Beat(later(2)));
    stepper.lacks("playing").shows("step 1");
    assert!(stepper.app.model.next_timer_due().is_none());
}

#[test]
fn the_history_branches_and_meets() {
    let mut stepper = on(GARBAGE);
    stepper
        .keys("nuuj<Enter><Enter>h")
        .shows("meets #2")
        .keys("jj<Enter>")
        .shows("step 2")
        .command("goto 1")
        .shows("10 units");
    stepper.keys("h").click("#3", 0).shows("11 units");
}

#[test]
fn the_graph_shows_a_pair_join_and_can_be_walked() {
    let mut stepper = on(GARBAGE);
    stepper
        .keys("g")
        .shows("4 reducts, 4 steps")
        .shows("├─┘")
        .keys("jj<Enter>")
        .shows("step 1")
        .shows("● ")
        .keys("j<Enter>")
        .shows("step 2");
    stepper.keys("gu").shows("11 units").command("node 1").keys("<Esc>").shows("10 units");
    on(OMEGA).keys("g").shows("it has a cycle");
    on(r"(\x. x x x) (\x. x x x)").keys("g").shows("the first 400 reducts");
}

#[test]
fn a_large_graph_shows_the_neighbourhood_and_can_be_walked_past_its_limit() {
    let mut stepper = lecture("arithmetic", 1);
    stepper.command("run 6").keys("g").shows("278 reducts").shows("the 8 nearest").shows("→σ  38");
    stepper.keys("j<Enter>").shows("step 7").shows("nearest");
    let mut stepper = lecture("arithmetic", 3);
    stepper.keys("g").shows("the first 400 reducts");
    while stepper.app.model.session.chosen_redex.is_some() {
        let step = stepper.app.model.session.state().step;
        stepper.click(" →", 2);
        assert!(stepper.app.model.session.state().step > step);
    }
    stepper.shows("⌜4⌝");
}

#[test]
fn editing_shows_errors_and_keeps_text_and_history() {
    let mut stepper = on("def id = \\x. x\n{id (a :: [])}");
    stepper
        .keys("e")
        .shows("{id (a :: [])}")
        .keys("<Ctrl-U>{id a}")
        .shows("a co-term must follow")
        .keys("<Enter>")
        .shows("{id a}");
    stepper
        .keys("<←><←>[<→>, b]")
        .shows("reads in jmse")
        .keys("<Enter>")
        .shows("{id [a, b]}")
        .keys("u")
        .shows("{id (a :: [])}");
    stepper.keys("e<Ctrl-U>y<Esc>").shows("{id (a :: [])}");
    stepper.event(Event::Paste("μa.⟨値|μ̃x.⟨x|a⟩⟩".to_owned())).shows("reads in lmmt");
    let mut column = |keys: &str| stepper.keys(keys).app.model.draw((80, 24), WaitPolicy::Waits).cursor.unwrap().x;
    assert_eq!([column("<Home><→><→><→><→>"), column("<→>"), column("<→>"), column("<→>")], [5, 7, 8, 9]);
}

#[test]
fn the_prompt_completes_recalls_and_keeps_a_bad_command() {
    let mut stepper = on(GARBAGE);
    stepper.keys(":conv<Tab>jm<Tab><Tab>").shows(":convert jms").keys("<Enter>").shows("λJms ");
    stepper
        .keys(":<↑>")
        .shows(":convert jms")
        .keys("<Esc>")
        .command("convret j")
        .shows("did you mean `convert`")
        .shows(":convret j")
        .keys("<Esc>");
    stepper
        .command("convert j")
        .shows("no map from jms to j")
        .keys("<Esc>")
        .command("pi lazy")
        .shows("j, jm")
        .keys("<Esc>u")
        .shows("λJmse");
}

#[test]
fn changing_the_term() {
    on("{y []}").command("open image").shows("· λ ").shows("2 redexes").keys("n").shows("λg k. y g k");
    on("f (x) x").command("calculus jms").shows("▸ σ");
    on("f(a, x. g(x, y. y))(b, z. z)").command("pi lazy").shows("lazy π").keys("<Enter>").shows("g(x, y. y)(b, z. z)");
    on("a; b; c")
        .keys("]")
        .shows("term 2 of 3")
        .keys("lj<Enter>")
        .shows("term 3 of 3")
        .keys("[")
        .shows("term 2 of 3")
        .command("term 1")
        .shows("term 1");
    on("a")
        .command("open omega")
        .shows("omega.cut")
        .keys("o")
        .shows("samples from the paper")
        .keys("<Esc>u")
        .lacks("omega.cut");
}

#[test]
fn folds_follow_their_part_through_a_step() {
    let mut stepper = on(r"{(\y. {g (y :: [])}) (x) f (x :: x :: [])}");
    stepper
        .keys("<→>f")
        .shows("{… (x) f (x :: x :: [])}")
        .keys("<Enter>")
        .shows("{f (… :: … :: [])}")
        .keys("F")
        .shows("{f ((λy.");
    on(r"\x. x").keys("<→>f").shows("nothing in this part to fold").keys("<←>f").shows(" …  ");
}

#[test]
fn names_and_numerals() {
    sample("polymorphic-numerals").shows("type Nat").keys("v").lacks("type Nat");
    on(TWO_TWO).shows("{two (two :: [])}").keys("n").shows("⌜4⌝").command("notation ascii").shows("'4");
    for calculus in ["j", "jm", "jms", "jmse"] {
        on(r"g (\f. \x. f (f (f x)))").command(&format!("convert {calculus}")).keys("n").shows("⌜3⌝");
    }
}

#[test]
fn the_editor_the_history_and_the_graph_have_the_names_too() {
    let mut stepper = lecture("arithmetic", 1);
    stepper.keys("<Enter><Enter>h").shows("#0 opened  28 units  {add [two, two]}").keys("<Esc>g").shows("{two [s, ");
    stepper
        .keys("<Esc>e")
        .shows("Edit")
        .shows("{(λn s z. {two [s, {n [s, z]}]}) [two]}")
        .keys("<Enter>")
        .shows("26 units");
    // A binder hides the name here, so it would not read back.
    on("def id = \\x. x\n(\\f. \\id. f id) id").keys("<Enter>e<Enter>n").shows("normal form").shows(" id  ");
}

#[test]
fn the_view_follows_the_cursor() {
    on(&format!("{}f{}", "{".repeat(300), " [a]}".repeat(300))).command("view compact").keys("k").shows("s(G) K)");
    let deep = format!("{}{{y []}}{}", "{f (".repeat(3000), " :: [])}".repeat(3000));
    on(&deep)
        .shows(" 8987")
        .command("view compact")
        .shows("{y []}")
        .shows("near the cursor")
        .keys("j")
        .shows("Γ ⊢ {y []}");
    on(GARBAGE).keys("<Tab><Tab>jjjjj").shows("Γ ⊢ h : A → B → C → D");
    on(TWO_TWO).keys("<Tab><Tab><Tab>vvvvv").shows("↑0").keys("j").shows("↑1").keys("<PgUp>").shows("↑0");
}

#[test]
fn a_click_chooses_a_redex_in_any_pane() {
    let term = "{f ({y []} :: {z []} :: [])}";
    for (pane, text) in [("term", "z []"), ("redexes", "z []"), ("derivation", "z []} :"), ("image", "z s")] {
        let mut stepper = on(term).sized(160, 50);
        stepper.command("view compact").command(&format!("focus {pane}")).keys("z");
        let from = if pane == "derivation" { stepper.find("Γ ⊢ {z", 0).1.into() } else { 3 };
        stepper
            .click(if pane == "derivation" { "Γ ⊢ {z" } else { text }, from)
            .keys("<Enter>z")
            .shows("{f ({y []} :: z :: [])}");
    }
    let mut stepper = on(term);
    let at = stepper.find("Redexes", 0);
    stepper.wheel(1, at).shows("▸ ε {z []}");
}

#[test]
fn copying_takes_the_focused_expression() {
    let mut stepper = on("{f ({y []} :: [])}");
    let copied = ["y", "<Tab>y", "<Tab><Tab>y"].map(|keys| stepper.keys(keys).app.model.clipboard.take().unwrap());
    assert_eq!(copied[..2], ["{f ({y []} :: [])}", "{y []}"]);
    assert_eq!(on("{y []}").keys("Y").app.model.clipboard.as_deref(), Some(r"\{y\,[]\}"));
    assert!(copied[2].starts_with("λg k. f ((λx. x)"));
}

#[test]
fn looks() {
    let mut stepper = on(r"\x. x");
    stepper
        .command("notation horseshoe")
        .shows("A ⊃ A")
        .command("notation ascii")
        .shows(r"\x. x")
        .command("theme contrast");
    assert_eq!(stepper.app.model.palette, Palette::Contrast);
    stepper.command("say Look here").shows("Look here").keys("<Esc>").lacks("Look here").keys("q");
    assert!(stepper.app.model.has_quit);
}

#[test]
fn every_step_of_a_polymorphic_term_has_a_derivation_and_an_inside() {
    let mut stepper = sample("polymorphic-numerals");
    while stepper.app.model.session.chosen_redex.is_some() {
        let step = stepper.app.model.session.state().step;
        stepper.shows("Term · type").keys(".").lacks("no witness");
        if stepper.app.model.session.state().step == step {
            stepper.shows("β 1/").keys("<Enter>");
        }
    }
    stepper.shows("⌜4⌝");
}

#[test]
fn the_manual_has_the_table_of_commands() {
    let row = |entry: &table::Entry| {
        let keys: Vec<String> = entry.keys.iter().map(|(key, _)| format!("`{key}`")).collect();
        format!("| {} | `{}` | {} |\n", keys.join(" "), entry.usage().replace('|', "\\|"), entry.help)
    };
    let group = |(title, entries): &table::CommandGroup| {
        format!("### {title}\n\n| key | command | |\n|---|---|---|\n{}\n", entries.iter().map(row).collect::<String>())
    };
    let table: String = table::GROUPS.iter().map(group).collect();
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/stepper.md")).unwrap();
    assert!(manual.contains(&table), "docs/stepper.md should have:\n<<<\n{table}>>>");
}
