//! Screens that show only what is wanted, and hide nothing of that.

use super::*;
use crate::presentation::session::{Compared, ImageView, Layout, SessionFile};

#[test]
fn without_a_translation_no_screen_has_an_image_a_tower_or_a_unit() {
    let mut stepper = on(GARBAGE);
    stepper.command("translation none");
    for keys in ["", "L", "L", "L", "L", "<Tab>", "<Tab>", "<Tab>", "x<Tab>", "<Tab>x", "z", "z<Enter>h", "g", "<Esc>c"]
    {
        let screen = stepper.keys(keys).screen();
        for word in ["unit", "image", "tower", "garbage", "CGPS", "bound", "inside"] {
            assert!(!screen.contains(word), "`{word}` after `{keys}` in\n{screen}");
        }
    }
    stepper.keys("cQ???????").lacks("unit").keys("<Esc><Esc>t").shows("CGPS image");
}

#[test]
fn the_top_line_has_the_strategy_and_the_chapter() {
    let mut stepper = on(r"(\x. x) y");
    stepper.lacks("outermost").command("strategy value").command("chapter 2 Values").shows("2 Values · λ · by value");
}

#[test]
fn the_square_has_the_step_its_images_and_the_steps_between() {
    let mut stepper = on("{y []}");
    stepper
        .command("view square")
        .says("{y []} ────── ε ─────▸ y")
        .says("λg k. y s(s(g)) k ── 1 β-step ──▸ λg k. y s(g) k");
    stepper.says("2 units 1 unit").says("β 1/1 spends one unit");
    stepper.command("translation cps").says("λk. y k ════ equal ════ λk. y k");
    sample("simple-cps-fails").command("translation cps-simple").command("view square").shows("no path");
}

#[test]
fn the_image_of_a_substitution_is_folded_down_to_its_variable() {
    sample("church").keys("<Enter>").shows(" λg k. (λm. … (m suc²(g) K₂) …) ⟦two⟧\n");
}

#[test]
fn equal_images_are_folded_alike() {
    let image = "λk. f (λm. m (λw. w (λm. m (λw. w k) b̄)) ā)";
    on("{{f [a]} [b]}")
        .command("translation cps")
        .says(&format!("before {image} after {image}"))
        .keys("<Enter>")
        .shows(image);
}

#[test]
fn by_name_stands_beside_by_value() {
    let mut stepper = on(r"(\x. a) ((\y. y y) (\y. y y))");
    stepper.command("layout term").keys("c").says("by name: normal form after 1 step │ by value: never stops: a cycle");
    stepper.keys("c").lacks("by name").command("compare head innermost").shows("head: normal form");
    on(GARBAGE).command("compare name value").says("is for the λ-calculi");
    on(GARBAGE).keys("c").shows("CPS: π collapsed");
}

#[test]
fn the_cut_view_speaks_of_formulas_and_marks_both_new_cuts() {
    let mut stepper = on("assume g : A -> B\nassume a : A\n{(\\x. {g [x]}) [a]}").sized(120, 40);
    stepper.command("view cut").says("β replaces the cut on A → B by two cuts, on its parts A and B.");
    let buffer = stepper.buffer();
    let (_, sentence) = stepper.find("▹ β", 0);
    let cells = (0..sentence).flat_map(|row| (0..120).map(move |column| (column, row)));
    let reversed =
        cells.map(|at| &buffer[at]).filter(|cell| cell.modifier.contains(ratatui::style::Modifier::REVERSED));
    let mut letters: Vec<&str> = reversed.map(|cell| cell.symbol()).filter(|sign| ["A", "B"].contains(sign)).collect();
    letters.sort();
    assert_eq!(letters.concat(), "AAAABBBB");
    stepper.keys("<Enter>").says("σ removes the cut on A.").keys("<Enter>").says("right premise is only an axiom");
}

#[test]
fn x_explains_trivial_cuts_towers_and_the_bound() {
    let mut stepper = on("{f [a]}");
    stepper.keys("x<Tab><Tab>").says("Cut in a normal form its left premise is an axiom");
    stepper.keys("<Tab>").says("count the braces around a part").says("It is finite because the image is typed");
    sample("omega").keys("x<BackTab>").says("it may go on for ever").lacks("must stop").lacks("cannot take");
}

#[test]
fn a_term_is_shown_as_written_until_a_step_renames_it() {
    let mut stepper = on("def two = \\s z. s (s z)\n(\\x y. x y) y");
    stepper.shows(" (λx y. x y) y").lacks("⌜1⌝").shows("Γ ⊢ (λx y. x y) y");
    stepper.says("It renames y to y1, so as not to capture the other y.");
    on(r"(\x y. (\z. a) x y) y")
        .keys("<Enter>")
        .shows("λy1. (λz. a) y y1")
        .lacks("renames")
        .keys("<Enter>")
        .shows("λy1. a y1");
    on(r"(\x y. x) (\y. y)").lacks("renames").keys("<Enter>").shows("λy y. y");
    on("import \"prelude\"\n2 2").says("β puts ⌜2⌝ for the first variable of ⌜2⌝");
}

#[test]
fn a_term_typed_over_a_sample_has_the_prelude_and_any_other_may_ask_for_it() {
    sample("lambda").keys("e<Ctrl-U>pred 3<Enter>n").shows(" ⌜2⌝");
    let mut stepper = on("K a b");
    stepper.shows("normal form").command("prelude").says("the prelude is on").keys("n").shows("step 2");
    stepper.keys("uu").command("prelude off").shows("normal form");
}

#[test]
fn a_tower_is_dots_or_a_number_and_never_both() {
    let screen =
        on("{{f (a :: [])} (b :: [])}").command("say A caption leaves the towers one row. ".repeat(3).trim()).screen();
    assert_eq!(screen.matches(['●', '○']).count(), 8, "{screen}");
}

#[test]
fn a_type_with_parameters_goes_by_its_name() {
    let types = "calculus wjmse\ntype List A = forall X. (A -> X -> X) -> X -> X\ntype Names = List N\n";
    on(&format!("{types}(\\l. l) : List (List B) -> List (List B)")).shows("type List (List B) → List (List B)");
    on(&format!("{types}(/\\B. \\l. l) : forall B. List B -> List B")).shows("type ∀B. List B → List B");
    on(&format!("{types}(\\l. l) : Names -> Names")).shows("type Names → Names");
}

#[test]
fn every_rule_of_a_built_in_calculus_has_words_of_its_own() {
    let redexes = [
        ("lambda-value", r"(\x. x x) (\x. x x)"),
        ("lambda-eta", r"\x. f x"),
        ("jmse-implicit", r"{(\x. x) [a]}"),
        ("lmmt-free", "<mu a. <x | a> | mu~ y. <y | b>>"),
        ("lmmt-value", "<x | mu~ y. <y | b>>"),
        ("j-lazy", "f(a, x. x)(b, y. y)"),
        ("jm-lazy", "f(a, (x) x)(b, (y) y)"),
    ];
    for (calculus, redex) in redexes {
        on(&format!("calculus {calculus}\n{redex}")).lacks("normal form").lacks("rewrites");
    }
}

#[test]
fn the_quiz_has_names_and_towers_and_asks_for_no_rule_where_there_is_one() {
    let mut stepper = on("def id = \\x. x\nid a");
    stepper.shows("Q quiz").keys("Q").shows(" id a").shows("where id = λx. x");
    stepper
        .keys(" <Enter>")
        .says("What does β make of")
        .keys("a<Enter>")
        .says("These towers have")
        .shows("●")
        .lacks("○");
}

#[test]
fn a_bare_view_layout_or_compare_of_version_2_chooses_what_it_did() {
    let played = |lines: &str| {
        let file = Source::new("old", &format!("cutstep session 2\nsource\n| {GARBAGE}\nend\n{lines}"));
        SessionFile::read(&file).unwrap().play(usize::MAX).unwrap().display
    };
    assert_eq!(played("focus image\nview\nview\n").image, ImageView::Compact);
    assert_eq!(played("layout\nlayout\nlayout\nlayout\n").layout, Layout::Panes);
    assert_eq!(played("layout trace\ncompare\n").compared, Compared::Translations);
    assert_eq!(played("compare\ncompare\n").compared, Compared::Nothing);
}
