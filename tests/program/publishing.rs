//! Pages to step, slides, pictures and figures.

use crate::export::{AWKWARD, DEMO, Folder};
use crate::support::{column, json_of, list, text};
use serde_json::Value;
use std::process::Command;

const LECTURE: [&str; 5] = ["arithmetic", "classical", "combinators", "lambda", "polymorphic"];
const MARKUP: &str = "</script><!-- \"q\" <b>";

impl Folder {
    fn talk(&self) -> String {
        let file = self.0.path().join("talk.session");
        let source = "source name=</script>\n| {{{h [p]} [q]} [r]}\nend";
        let commands =
            format!("chapter One\nsay {MARKUP}\nstep\nchapter Two {MARKUP}\nfocus image\nview towers\nstep\n");
        std::fs::write(&file, format!("cutstep session 2\n{source}\n{commands}")).unwrap();
        file.display().to_string()
    }

    /// The text that Chromium shows at first, and after each action of `tests/browser/reader.js`.
    fn browsed(&self, args: &[&str], actions: &str) -> Vec<String> {
        let reader = format!("<script>{{\n{}}}</script></body>", include_str!("../browser/reader.js"));
        let file = self.0.path().join("read.html");
        std::fs::write(&file, self.text("page.html", args).replace("</body>", &reader)).unwrap();
        let output = Command::new("chromium")
            .args(["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"])
            .args(["--touch-events", "--window-size=1000,800", "--virtual-time-budget=60000", "--dump-dom"])
            .arg(format!("--user-data-dir={}", self.0.path().join("profile").display()))
            .arg(format!("file://{}#{actions}", file.display()))
            .output()
            .unwrap();
        let page = String::from_utf8(output.stdout).unwrap();
        let body = page.split_once("<body>").and_then(|(_, rest)| rest.split_once("</body>")).unwrap().0.trim();
        assert!(body.starts_with("%7B"), "the reader did not finish\n{}", String::from_utf8_lossy(&output.stderr));
        let decoded = body
            .split('%')
            .skip(1)
            .flat_map(|part| std::iter::once(u8::from_str_radix(&part[..2], 16).unwrap()).chain(part[2..].bytes()));
        let report: Value = serde_json::from_slice(&Vec::from_iter(decoded)).unwrap();
        assert_eq!(report["loads"], 0);
        list(&report["seen"]).iter().map(|seen| text(seen).to_owned()).collect()
    }

    /// Compiles a file, and gives what the typesetter said.
    fn typeset(&self, name: &str) -> String {
        let compiler: &[&str] = if name.ends_with("tex") {
            &["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape"]
        } else {
            &["typst", "compile"]
        };
        let output =
            Command::new(compiler[0]).args(&compiler[1..]).arg(name).current_dir(self.0.path()).output().unwrap();
        let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(output.status.success(), "{said}");
        said
    }
}

#[test]
#[ignore = "needs chromium"]
fn in_a_browser_a_reader_steps_goes_back_and_chooses_another_redex() {
    let term = "{{f [{a []}]} [b]}";
    let steps = json_of(&["simulate"], term);
    let units = column(&steps["redexes"], "units");
    let (start, [by_pi, by_epsilon]) = (&units[0][0], [&units[0][1], &units[1][1]]);
    assert_ne!(by_pi, by_epsilon);
    let actions = "key=ArrowRight,key=ArrowLeft,redex=1,button=back,piece=a,swipe=150,key=j,key=Enter,key=Home";
    let seen = Folder::new().browsed(&["-e", term], actions);
    let expected = [start, by_pi, start, by_epsilon, start, by_epsilon, start, start, by_epsilon, start];
    assert_eq!(seen.len(), expected.len());
    for (seen, units) in seen.iter().zip(expected) {
        assert!(seen.contains(&format!("{units} units of garbage")), "{units}: {seen}");
    }
    assert!(seen[3].starts_with("{{f [a]} [b]}"), "{}", seen[3]);
}

#[test]
#[ignore = "needs chromium"]
fn in_a_browser_a_talk_steps_plays_and_has_chapters() {
    let folder = Folder::new();
    let seen = folder
        .browsed(&[&folder.talk()], "swipe=-150,key=PageDown,button=back,chapter=1,key=Home,button=play,wait=20000");
    let steps = [0, 1, 2, 1, 2, 0, 0, 2];
    assert_eq!(seen.len(), steps.len());
    assert!(seen.iter().zip(steps).all(|(seen, step)| seen.contains(&format!("step {step} "))), "{seen:#?}");
    assert!(seen[0].contains("13 units") && seen[1].contains("10 units") && seen[1].contains(MARKUP));
}

#[test]
fn names_and_captions_stay_text_in_a_page() {
    let folder = Folder::new();
    let source = folder.0.path().join("term.cut");
    std::fs::write(&source, format!("-- {MARKUP} {AWKWARD}\nmu a. <x | a>")).unwrap();
    for input in [folder.talk(), folder.awkward(), source.display().to_string()] {
        let page = folder.text("a.html", &[&input]);
        assert_eq!(
            [page.matches("</script>").count(), page.matches("<!--").count(), page.matches("<b>").count()],
            [1, 0, 0]
        );
        assert!(
            page.contains("&quot;q&quot;")
                && !page.contains("src=")
                && !page.contains("href=")
                && !page.contains('\x1b')
        );
    }
}

#[test]
fn a_page_of_reducts_states_its_limit() {
    let folder = Folder::new();
    assert!(folder.text("a.html", &["samples/garbage.cut"]).contains("has all 4 terms"));
    let growing = folder.text("a.html", &["-e", r"(\x. x x x) (\x. x x x)"]);
    assert!(growing.contains("its limit is 400") && growing.contains("disabled"));
}

#[test]
fn a_cast_has_markers_the_pressed_key_and_a_speed() {
    let folder = Folder::new();
    let events = |more: &[&str]| -> Vec<Value> {
        let cast = folder.text("a.cast", &[&[folder.talk().as_str()], more].concat());
        cast.lines().skip(1).map(|line| serde_json::from_str(line).unwrap()).collect()
    };
    let (usual, fast) = (events(&[]), events(&["--speed", "2"]));
    let markers: Vec<&str> = usual.iter().filter(|event| event[1] == "m").map(|event| text(&event[2])).collect();
    assert_eq!(markers, ["One", &format!("Two {MARKUP}")]);
    let length = |events: &[Value]| events.last().unwrap()[0].as_f64().unwrap();
    assert!((length(&usual) - 2.0 * length(&fast)).abs() < 0.01);
    let screen = folder.text("a.txt", &[&folder.talk(), "--what", "screen"]);
    assert!(screen.trim_end().ends_with("Enter  step") && !screen.contains("quit"), "{screen}");
}

#[test]
fn a_png_has_the_screen_at_its_scale() {
    let folder = Folder::new();
    let decoded = |scale: &str| {
        let bytes = folder.bytes("a.png", &[DEMO, "--size", "80x24", "--scale", scale]);
        let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut pixels).unwrap();
        (frame.width, frame.height, pixels.iter().filter(|pixel| **pixel > 0).count())
    };
    let (small, large) = (decoded("1"), decoded("2"));
    assert_eq!([small.0, small.1, large.0, large.1], [738, 450, 1476, 900]);
    assert!(small.2 > 5_000 && (3 * small.2..5 * small.2).contains(&large.2), "{small:?} {large:?}");
}

#[test]
fn some_steps_make_a_trace_a_chart_or_slides() {
    let folder = Folder::new();
    let page = |name: &str, more: &[&str]| {
        folder.text(name, &[&["tests/cases/lecture/arithmetic.cut", "--step", "3..6"], more].concat())
    };
    assert_eq!(page("a.txt", &[]).matches(" units").count(), 4);
    let chart = page("a.txt", &["--what", "chart"]);
    assert!(chart.contains("units 25 24 23 22") && chart.contains("bound 77 73 72 65"), "{chart}");
    assert_eq!(page("a.txt", &["--what", "term"]).matches("Step ").count(), 4);
    assert_eq!(page("a.tex", &["--slides"]).matches("\\begin{frame}").count(), 4);
    let deck = folder.text("a.typ", &[&folder.talk(), "--slides"]);
    assert!(
        deck.matches("\n#cutstep-slide(").count() == 3
            && deck.contains("Step 1 · 10 units")
            && deck.contains("\"Two </script>")
    );
}

#[test]
fn a_bar_in_an_svg_is_drawn_and_not_left_to_the_font() {
    let args = ["samples/rule-pi.cut", "--what", "image", "--view", "compact"];
    let folder = Folder::new();
    assert!(folder.text("a.txt", &args).contains('\u{304}') && !folder.text("a.svg", &args).contains('\u{304}'));
}

#[test]
#[ignore = "needs pdflatex and typst"]
fn pages_compile_for_the_lecture_with_nothing_overfull() {
    let folder = Folder::new();
    let kinds: [&[&str]; 5] = [
        &["--slides"],
        &["--slides", "--what", "derivation"],
        &[],
        &["--what", "derivation", "--step", "0"],
        &["--what", "chart"],
    ];
    for (file, name) in
        LECTURE.iter().flat_map(|file| ["a.tex", "a.typ"].map(|name| (format!("tests/cases/lecture/{file}.cut"), name)))
    {
        for kind in kinds {
            folder.bytes(name, &[&[file.as_str()], kind].concat());
            let said = folder.typeset(name);
            assert!(!said.contains("Overfull") && !said.contains("warning:"), "{file} {kind:?}\n{said}");
        }
    }
}

#[test]
#[ignore = "needs pdflatex and typst"]
fn pages_compile_with_the_signs_of_a_loaded_calculus() {
    let folder = Folder::new();
    let theory = folder.0.path().join("signs.theory").display().to_string();
    let forms =
        ["t ::= t % u ; left 2", "t ::= t $ u ; left 3 ; shown t ⊕ u", "t ::= t ^", "t ::= ‹t›", "t ::= a_word t"];
    let forms: String = forms.iter().enumerate().map(|(number, form)| format!("form f{number}: {form}\n")).collect();
    std::fs::write(&theory, format!("calculus signs extends lambda\n{forms}rule drop_one: t % u => t")).unwrap();
    for (file, calculus, term) in [
        (
            "tests/theories/lambda-sums.theory",
            "my-lambda-sums",
            r"(\s. case(s, x. inr x, y. inl y)) (inl (fst <a, b>))",
        ),
        ("tests/theories/let.theory", "my-let", "let x = true in if x then f a else b"),
        (&theory, "signs", "a_word (‹a $ b ^› % c)"),
    ] {
        for (name, what) in [("a.tex", "trace"), ("a.tex", "derivation"), ("a.typ", "trace"), ("a.typ", "derivation")] {
            folder.bytes(name, &["--load", file, "-c", calculus, "-e", term, "--what", what]);
            let said = folder.typeset(name);
            assert!(!said.contains("Missing character") && !said.contains("warning:"), "{term} {name}\n{said}");
        }
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn pages_compile_as_fragments_in_a_plain_frame_and_with_each_package_for_proofs() {
    let (folder, file) = (Folder::new(), "tests/cases/lecture/combinators.cut");
    let kinds: [&[&str]; 2] =
        [&["--what", "witness", "--step", "2"], &["--what", "derivation", "--view", "cut", "--step", "1"]];
    let frame = |kind: &[&str]| {
        format!("\\begin{{frame}}\n{}\\end{{frame}}\n", folder.text("a.tex", &[&[file, "--fragment"], kind].concat()))
    };
    let deck = format!("\\documentclass{{beamer}}\\begin{{document}}\n{}\\end{{document}}", kinds.map(frame).concat());
    std::fs::write(folder.0.path().join("a.tex"), deck).unwrap();
    let said = folder.typeset("a.tex");
    assert!(!said.contains("Overfull"), "{said}");
    for (package, command) in [("ebproof", "\\infer2"), ("bussproofs", "\\BinaryInfC")] {
        assert!(
            folder.text("a.tex", &[file, "--what", "derivation", "--step", "0", "--proofs", package]).contains(command)
        );
        folder.typeset("a.tex");
    }
}
