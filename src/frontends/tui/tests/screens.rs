//! Snapshots of whole screens, and the styles that they cannot show.

use super::*;
use insta::assert_snapshot;
use ratatui::style::{Color, Modifier};

#[test]
fn four_panes() {
    let mut stepper = on(GARBAGE);
    assert_snapshot!("opening", stepper.screen());
    assert_snapshot!("inside", stepper.keys(".").screen());
    assert_snapshot!("normal", stepper.keys("n").screen());
    assert_snapshot!("large", sample("church").sized(160, 50).keys("<Enter><Enter><Enter><Enter>j").screen());
    assert_snapshot!("tabs", on(GARBAGE).sized(50, 12).keys("<Tab><Tab>").screen());
}

#[test]
fn in_ascii() {
    let mut stepper = sample("garbage");
    stepper.app.model.pen.ascii = true;
    assert_snapshot!("ascii", stepper.screen());
    for name in ["garbage", "peirce", "leibniz", "omega", "simple-cps-fails", "dagger-needs-lazy-pi"] {
        let mut stepper = sample(name).sized(120, 40);
        stepper.app.model.pen.ascii = true;
        for key in ". <Enter> c c t t <Tab> <Tab> v v v x <Tab> x v v <→> v v L L L L g <Esc> h <Esc> l <Esc> ? <Esc> o <Esc> :".split(' ')
        {
            let screen = stepper.keys(key).screen();
            assert!(screen.is_ascii(), "{screen}");
        }
    }
}

#[test]
fn views() {
    let mut stepper = on(r"{(\x. {f (x :: x :: [])}) (a :: [])}");
    assert_snapshot!("outline", stepper.keys("<Tab><Tab>zv").screen());
    assert_snapshot!("formulas", stepper.keys("v").screen());
    assert_snapshot!("cut", stepper.keys("vz").screen());
    assert_snapshot!("colon", stepper.keys("<Tab><→><→><→><→>").screen());
    assert_snapshot!("compare", on("{y []}").keys("c").screen());
    assert_snapshot!("fails", on(r"{(\x. y) (y :: [])}").keys("tt").screen());
    assert_snapshot!("untypable", sample("omega").keys("n").screen());
    assert_snapshot!("quantifiers", sample("left-conversion").sized(160, 50).screen());
}

#[test]
fn layouts_and_explanations() {
    let mut stepper = lecture("arithmetic", 1);
    assert_snapshot!("lecture", stepper.screen());
    assert_snapshot!("layout-towers", stepper.command("run 5").keys("<Esc>L").screen());
    assert_snapshot!("layout-derivation", stepper.keys("L").screen());
    assert_snapshot!("layout-trace", stepper.keys("L").screen());
    assert_snapshot!("explained", stepper.keys("LL<BackTab>x").screen());
    stepper
        .keys("<Tab>")
        .shows("a co-term: what waits")
        .keys("<Tab><Tab>")
        .shows("Γ ─ c ⟶ A")
        .keys("<Esc>")
        .shows("Redexes");
}

#[test]
fn lists_and_help() {
    assert_snapshot!("history", on(GARBAGE).keys("nuuj<Enter><Enter>h").screen());
    assert_snapshot!("help", on(GARBAGE).sized(160, 50).keys("?").screen());
    let mut gallery = sample("rule-beta");
    gallery.app.model = gallery.app.model.in_gallery();
    assert_snapshot!("gallery", gallery.screen());
    gallery.keys("j<Enter>").shows("rule-beta.cut").keys("u").shows("nothing to undo");
}

/// The text of the cells in these rows that have a modifier.
fn marked(stepper: &mut Driver, rows: std::ops::Range<u16>, modifier: Modifier) -> String {
    let buffer = stepper.buffer();
    let cells = rows.flat_map(|row| (0..80).map(move |column| (column, row))).map(|at| &buffer[at]);
    cells.filter(|cell| cell.modifier.contains(modifier)).map(|cell| cell.symbol()).collect()
}

#[test]
fn one_cursor_marks_each_pane_without_colour() {
    let mut stepper = on("{f ({y []} :: [])}");
    stepper.app.model.palette = Palette::Plain;
    assert!(stepper.buffer().content.iter().all(|cell| cell.fg == Color::Reset && cell.bg == Color::Reset));
    let (_, image) = stepper.find("CGPS", 0);
    assert_eq!(marked(&mut stepper, 2..3, Modifier::UNDERLINED), "{ []}{ []}");
    assert_eq!(marked(&mut stepper, image + 2..image + 3, Modifier::UNDERLINED), "{ []}");
    assert_eq!(marked(&mut stepper, image..image + 3, Modifier::REVERSED), "s()");
    stepper.keys("<Tab><Tab>z").shows("═ RSel");
    assert_eq!(marked(stepper.keys("z<Enter>"), 2..3, Modifier::ITALIC), "y");
}

#[test]
fn the_cut_formula_is_marked() {
    let mut stepper = on(r"{(\x. x) (a :: [])}");
    let (_, row) = stepper.command("view cut").find("Derivation", 0);
    assert_eq!(marked(&mut stepper, row..row + 13, Modifier::REVERSED), "A → AA → AAAAA");
}

#[test]
fn a_users_text_stays_text() {
    let mut stepper = open(Source::new("a\x1b[31mb", "-- \x1b]0;title\x07 \u{202e}\nx"));
    stepper.command("say \x1b[2J").keys("e").event(Event::Paste("\x1b[H".to_owned()));
    assert!(
        stepper
            .buffer()
            .content
            .iter()
            .all(|cell| !cell.symbol().contains(crate::support::source::text::is_unsafe_to_print))
    );
}
