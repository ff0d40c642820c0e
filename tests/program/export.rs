//! Exports, read back by programs that we did not write.

use crate::support::{Output, run};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const DEMO: &str = "samples/demo.session";
pub const AWKWARD: &str = "a_b_c x' 50% </svg> \\input{x} #let $x$ \"q\" & ~ ^ \x1b[31m 値 é ß";

pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn attempt(&self, name: &str, args: &[&str]) -> (PathBuf, Output) {
        let file = self.0.path().join(name);
        let output = run(&[&["export", "-o", file.to_str().unwrap()], args].concat());
        (file, output)
    }

    pub fn bytes(&self, name: &str, args: &[&str]) -> Vec<u8> {
        let (file, output) = self.attempt(name, args);
        assert_eq!(output.code, 0, "{args:?}: {}", output.err);
        std::fs::read(file).unwrap()
    }

    pub fn text(&self, name: &str, args: &[&str]) -> String {
        String::from_utf8(self.bytes(name, args)).unwrap()
    }

    /// A session whose names and caption would be markup somewhere.
    pub fn awkward(&self) -> String {
        let file = self.0.path().join("awkward");
        let source =
            "source name=</svg>\n| {{(\\x'. {a_b_c (x' :: é1 :: _ :: 2 :: [])}) (α :: [])} (値 :: ж₁ :: [])}\nend";
        std::fs::write(&file, format!("cutstep session 1\n{source}\nstep\nsay {AWKWARD}\n")).unwrap();
        file.display().to_string()
    }
}

/// The screens that a terminal emulator shows for a cast, with their times.
fn played(cast: &str) -> Vec<(f64, String)> {
    let mut lines = cast.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let header = lines.next().unwrap();
    assert_eq!(header["version"], 2);
    let side = |name: &str| (header[name].as_u64().unwrap() as u16).try_into().unwrap();
    let mut terminal = vt100::Parser::new(side("height"), side("width"), 0);
    let screen = |event: serde_json::Value| {
        assert_eq!(event[1], "o");
        terminal.process(event[2].as_str().unwrap().as_bytes());
        (
            event[0].as_f64().unwrap(),
            terminal.screen().rows(0, u16::MAX).map(|row| row.trim_end().to_owned() + "\n").collect(),
        )
    };
    lines.map(screen).collect()
}

#[test]
fn a_cast_plays_the_screens_of_the_session_with_long_pauses_cut() {
    let folder = Folder::new();
    for session in [DEMO, &folder.awkward()] {
        let screens = played(&folder.text("a.cast", &[session]));
        assert_eq!(screens.last().unwrap().1, folder.text("a.txt", &[session, "--what", "screen"]));
        assert!(screens.is_sorted_by(|one, next| one.0 < next.0 && next.0 <= one.0 + 5.001));
    }
    let screens = played(&folder.text("a.cast", &["samples/garbage.cut", "--size", "80x24"]));
    assert!(
        ["13 units", "10 units", "8 units"].iter().zip(&screens).all(|(units, (_, screen))| screen.contains(units))
    );
    let long = folder.0.path().join("long");
    std::fs::write(&long, "cutstep session 1\nsource\n| {y []}\nend\npause 600\nstep\n").unwrap();
    assert_eq!(played(&folder.text("a.cast", &[long.to_str().unwrap()]))[1].0, 5.0);
}

#[test]
fn a_cast_and_a_text_end_on_one_screen_however_far_the_session_pushes_a_view() {
    let folder = Folder::new();
    let session = folder.0.path().join("pushed");
    for pushes in ["in\n".repeat(12) + &"out\n".repeat(4), "view raw\nscroll 90\nscroll -2\n".to_owned()] {
        std::fs::write(&session, format!("cutstep session 1\nsource\n| {{{{f [a]}} [b]}}\nend\nfocus image\n{pushes}"))
            .unwrap();
        let args = [session.to_str().unwrap(), "--size", "40x8"];
        let last = played(&folder.text("a.cast", &args)).pop().unwrap().1;
        assert_eq!(last, folder.text("a.txt", &[&args[..], &["--what", "screen"]].concat()));
    }
}

#[test]
fn a_page_has_the_names_and_leaves_nothing_out() {
    let folder = Folder::new();
    let page =
        |name: &str, args: &[&str]| folder.text(name, &[&["tests/cases/lecture/combinators.cut"], args].concat());
    assert!(page("a.txt", &[]).starts_with("   {S [K, K]}") && page("a.tex", &[]).contains(r"\textsf{S}"));
    let derivation = page("a.txt", &["--what", "derivation", "--step", "0"]);
    assert!(!derivation.contains('…') && derivation.contains("𝒟₁ is") && derivation.contains("P = "), "{derivation}");
    let towers = page("a.txt", &["--what", "image", "--view", "towers", "--step", "0"]);
    assert_eq!(towers.matches('●').count(), 14, "{towers}");
}

/// The picture after each frame, and how many pixels that frame stored.
fn decoded(gif: &[u8]) -> Vec<(Vec<u8>, usize)> {
    let mut decoder = gif::DecodeOptions::new().read_info(gif).unwrap();
    let width = usize::from(decoder.width());
    let (mut picture, mut frames) = (vec![u8::MAX; width * usize::from(decoder.height())], Vec::new());
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        let stored = frame.buffer.iter().enumerate().filter(|(_, pixel)| Some(**pixel) != frame.transparent);
        let place = |i: usize| {
            (usize::from(frame.top) + i / usize::from(frame.width)) * width
                + usize::from(frame.left)
                + i % usize::from(frame.width)
        };
        let count = stored.map(|(i, pixel)| picture[place(i)] = *pixel).count();
        frames.push((picture.clone(), count));
    }
    frames
}

#[test]
fn a_gif_stores_only_what_changed_and_adds_up_to_each_screen() {
    let folder = Folder::new();
    let session = folder.awkward();
    let frames = decoded(&folder.bytes("a.gif", &[&session]));
    assert!(frames.len() == 3 && frames[1..].iter().all(|(picture, stored)| *stored < picture.len() * 2 / 3));
    std::fs::write(&session, std::fs::read_to_string(&session).unwrap() + "begin\n").unwrap();
    assert!(decoded(&folder.bytes("b.gif", &[&session]))[0].0 == frames[2].0);
    assert!(folder.attempt("c.gif", &[&session]).1.err.contains("no glyph for 値"));
    assert!(!folder.attempt("c.tex", &[&session]).1.err.contains('\x1b'));
}

#[test]
fn the_readmes_animation_is_what_its_session_exports() {
    let stored = std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/demo.gif")).unwrap();
    assert!(Folder::new().bytes("a.gif", &[DEMO, "--size", "80x24"]) == stored, "export it again, as {DEMO} says");
}

#[test]
fn an_svg_is_xml_in_which_text_stays_text() {
    let folder = Folder::new();
    for what in ["screen", "term", "trace", "derivation", "image", "witness"] {
        let svg = folder.text("a.svg", &[&folder.awkward(), "--what", what]);
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            document
                .descendants()
                .filter(|node| node.is_element())
                .all(|node| ["svg", "rect", "path", "text"].contains(&node.tag_name().name()))
        );
        let text: String =
            document.descendants().filter(|node| node.is_text()).filter_map(|node| node.text()).collect();
        assert!(text.contains("a_b_c") && (what == "witness" || text.contains("</svg>")), "{what}: {text}");
    }
}

#[test]
fn plain_text_has_the_steps_with_their_redexes_marked() {
    let folder = Folder::new();
    let trace = folder.text("a.txt", &["-e", "{f ({y []} :: [])}"]);
    assert_eq!(trace, "   {f ({y []} :: [])}  5 units\n       ──────\n→ε {f (y :: [])}       4 units\n");
    assert_eq!(
        folder.text("a.txt", &["samples/garbage.cut", "--what", "term", "--step", "1"]),
        "{{h (p :: [])} (q :: r :: [])}\n"
    );
    assert_eq!(
        folder.text("a.txt", &["samples/garbage.cut", "--what", "witness", "--step", "1"]).matches("garbage").count(),
        3
    );
    assert!(folder.text("a.txt", &[DEMO]).contains("Two plus two is four"));
    let growing = ["-e", r"(\x a. x x (a a)) (\x a. x x (a a)) y"];
    assert!(folder.attempt("a.txt", &growing).1.err.contains("would pass 1000000 nodes"));
    assert!(folder.attempt("a.txt", &["samples/omega.cut"]).1.err.contains("cycle"));
}

#[test]
fn markup_in_a_name_or_caption_is_escaped() {
    let folder = Folder::new();
    let (tex, typst) =
        (folder.text("a.tex", &[&folder.awkward()]), folder.text("a.typ", &[&folder.awkward(), "--fragment"]));
    assert!(
        tex.is_ascii()
            && !tex.contains('\x1b')
            && !tex.contains("\\input")
            && tex.contains("50\\%")
            && tex.contains("a\\_b\\_c")
    );
    assert!(
        typst.contains(r#" \\input{x} #let $x$ \"q\" "#) && !typst.contains('\x1b') && !typst.contains("#set page")
    );
    assert!(!folder.text("a.tex", &[DEMO, "--fragment"]).contains("\\documentclass"));
}

#[test]
fn a_failed_export_leaves_the_earlier_file() {
    let folder = Folder::new();
    let before = folder.text("a.tex", &[DEMO]);
    let wrong: [(&str, &[&str], &str); 7] = [
        ("a.tex", &["-e", "{f a}"], "co-term"),
        ("a.tex", &[DEMO, "--step", "99"], "ends at step"),
        ("a.tex", &["samples/peirce.cut", "--what", "image", "--with", "cgps", "--step", "0"], "fragment"),
        ("a.tex", &[DEMO, "--what", "term", "--view", "cut"], "names, full"),
        ("a.jpg", &[DEMO], ".cast, .gif"),
        ("a.gif", &[DEMO, "--what", "term"], "whole session"),
        ("none/a.tex", &[DEMO], "folder does not exist"),
    ];
    for (name, args, cause) in wrong {
        let (_, output) = folder.attempt(name, args);
        assert!(output.code == 2 && output.err.contains(cause), "{args:?}: {}", output.err);
    }
    assert_eq!(std::fs::read_dir(folder.0.path()).unwrap().count(), 1);
    assert_eq!(std::fs::read_to_string(folder.0.path().join("a.tex")).unwrap(), before);
}

/// Every kind of page, for the awkward session and for a sample of each calculus.
fn each_page(ending: &str, compiler: &[&str]) {
    let folder = Folder::new();
    let samples =
        ["lambda", "j", "jm", "jms", "peirce", "omega", "polymorphic-identity", "leibniz", "induction", "system-f"]
            .map(|name| format!("samples/{name}.cut"));
    let pages = [
        ("trace", "names"),
        ("term", "full"),
        ("witness", "compact"),
        ("witness", "folded"),
        ("image", "folded"),
        ("image", "towers"),
        ("image", "colon"),
        ("image", "raw"),
        ("image", "typing"),
    ];
    let pages = [&pages[..], &["tree", "outline", "formulas", "cut"].map(|view| ("derivation", view))].concat();
    let awkward = folder.awkward();
    let compile = |name: &str| {
        let output =
            Command::new(compiler[0]).args(&compiler[1..]).arg(name).current_dir(folder.0.path()).output().unwrap();
        assert!(
            output.status.success(),
            "{}{}",
            String::from_utf8_lossy(&output.stdout),
            String::from_utf8_lossy(&output.stderr)
        );
        std::fs::remove_file(folder.0.path().join(name).with_extension("pdf")).unwrap();
    };
    let name = format!("page.{ending}");
    for (what, view) in pages {
        folder.bytes(&name, &[&awkward, "--what", what, "--view", view]);
        compile(&name);
        let has_page = |sample: &&String| {
            !(matches!(what, "image" | "witness") && (sample.contains("peirce") || sample.contains("system-f"))
                || view == "typing" && !sample.contains("identity"))
        };
        let mut fragments = String::new();
        for sample in samples.iter().filter(has_page) {
            fragments += &folder.text(&name, &[sample, "--what", what, "--view", view, "--step", "1", "--fragment"]);
        }
        let pasted = if ending == "tex" {
            format!(
                "\\documentclass{{article}}\\usepackage{{amsmath,amssymb,graphicx}}\\begin{{document}}\n{fragments}\\end{{document}}"
            )
        } else {
            fragments
        };
        std::fs::write(folder.0.path().join(&name), pasted).unwrap();
        compile(&name);
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn pages_compile_with_pdflatex() {
    each_page("tex", &["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape"]);
}

#[test]
#[ignore = "needs typst"]
fn pages_compile_with_typst() {
    each_page("typ", &["typst", "compile"]);
}

#[test]
fn without_a_translation_no_slide_or_trace_has_a_unit() {
    let folder = tempfile::tempdir().unwrap();
    for (name, options) in [("deck.typ", &["--slides"][..]), ("trace.txt", &[]), ("page.html", &[])] {
        let file = folder.path().join(name);
        let args = ["export", "-e", "{{f [a]} [b]}", "--with", "none", "-o", file.to_str().unwrap()];
        assert_eq!(run(&[&args, options].concat()).code, 0);
        let text = std::fs::read_to_string(file).unwrap();
        let shown = text.split("</style>").last().unwrap();
        assert!(!shown.contains("8 unit") && !shown.contains("bullet") && !shown.contains("loses a"), "{text}");
    }
    assert!(!run(&["reduce", "--trace", "--with", "none", "-e", "{y []}"]).out.contains("unit"));
    assert!(run(&["translate", "--with", "none", "-e", "y"]).err.contains("needs a translation other than `none`"));
}
