//! What a session is published as: pages to step, slides, handouts and pictures.

use crate::export::{AWKWARD, DEMO, Folder};
use crate::support::{column, json_of, list, text};
use serde_json::Value;
use std::process::Command;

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

    fn session(&self, term: &str, commands: &str) -> String {
        let file = self.0.path().join("own.session");
        std::fs::write(&file, format!("cutstep session 3\nsource\n| {term}\nend\n{commands}")).unwrap();
        file.display().to_string()
    }

    /// What Chromium shows at first, and after each action of `tests/browser/reader.js`.
    fn browsed(&self, args: &[&str], size: &str, actions: &str) -> Vec<Value> {
        self.bytes("page.html", args);
        let output = Command::new("node")
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/browser/reader.js"))
            .args([crate::support::chromium(), self.0.path().join("page.html")])
            .arg(size)
            .args(actions.split(','))
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(report["faults"], serde_json::json!([]));
        list(&report["seen"]).to_vec()
    }
}

#[test]
#[ignore = "needs chromium and playwright-core"]
fn in_a_browser_a_reader_steps_goes_back_and_chooses_another_redex() {
    let term = "{{f [{a []}]} [b]}";
    let steps = json_of(&["simulate"], term);
    let units = column(&steps["redexes"], "units");
    let (start, [by_pi, by_epsilon]) = (&units[0][0], [&units[0][1], &units[1][1]]);
    assert_ne!(by_pi, by_epsilon);
    let walk = [
        ("key=ArrowRight", by_pi),
        ("key=ArrowLeft", start),
        ("redex=1", by_epsilon),
        ("reload", by_epsilon),
        ("button=back", start),
        ("key=Enter", by_pi),
        ("history", start),
        ("history", by_epsilon),
        ("key=Home", start),
        ("piece=a", by_epsilon),
        ("swipe=150", start),
        ("key=j", start),
        ("key=Enter", by_epsilon),
        ("key=Home", start),
        ("focus=1", start),
        ("key=ArrowRight", by_epsilon),
        ("key=Home", start),
        ("focus=1", start),
        ("key=k", start),
        ("key=Enter", by_pi),
        ("key=Home", start),
        ("twice=0", by_pi),
        ("open=Derivation", by_pi),
        ("key=ArrowLeft", start),
    ];
    let seen = Folder::new().browsed(&["-e", term], "1000x800", &walk.map(|(action, _)| action).join(","));
    for (seen, (action, units)) in seen[1..].iter().zip(walk) {
        assert!(text(&seen["text"]).contains(&format!("{units} units of garbage")), "{action}, {units}: {seen}");
    }
    assert!(text(&seen[3]["text"]).starts_with("{{f [a]} [b]}") && seen[3]["address"] == "#2", "{}", seen[3]);
    assert!(text(&seen[0]["text"]).contains("type ") && text(&seen[walk.len()]["text"]).contains("LIntro"));
}

#[test]
#[ignore = "needs chromium and playwright-core"]
fn in_a_browser_a_talk_steps_plays_and_has_chapters() {
    let folder = Folder::new();
    let actions = "swipe=-150,key=PageDown,button=back,reload,chapter=1,history,key=Home,button=play,until=3 of 3";
    let seen = folder.browsed(&[&folder.talk()], "1366x640", actions);
    let steps = [0, 1, 2, 1, 1, 2, 1, 0, 0, 2];
    assert_eq!(seen.len(), steps.len());
    for (seen, step) in seen.iter().zip(steps) {
        assert!(text(&seen["text"]).contains(&format!("step {step} ")), "{step}: {seen}");
        assert!(seen["bottom"].as_f64().unwrap() <= 640.0, "{seen}");
    }
    assert!(text(&seen[1]["text"]).contains("10 units") && text(&seen[1]["text"]).contains(MARKUP));
}

#[test]
#[ignore = "needs chromium and playwright-core"]
fn in_a_browser_on_a_phone_each_sentence_is_whole() {
    for seen in Folder::new().browsed(&[DEMO], "390x780", &["swipe=-150"; 24].join(",")) {
        assert!(text(&seen["text"]).trim_end().ends_with('.') && seen["width"] == 390, "{seen}");
    }
}

#[test]
fn a_held_caption_is_a_moment_and_chapters_that_differ_by_focus_are_two() {
    let folder = Folder::new();
    let commands = "say Find the redex.\npause 3\nstep\nchapter A\nfocus image\nchapter B\nfocus derivation\n";
    let page = folder.text("a.html", &[&folder.session("{y []}", commands)]);
    let sections: Vec<&str> = page.split("<section data-hold=").skip(1).collect();
    assert_eq!(sections.len(), 5);
    assert!(sections[0].starts_with("\"2000\"") && sections[1].starts_with("\"3000\""));
    assert!(sections[1].contains("Find the redex.") && sections[1].contains("step 0"));
    assert!(page.contains("data-to=\"3\">A<") && page.contains("data-to=\"4\">B<"));
}

#[test]
fn slides_follow_the_translation_the_comparison_and_the_layout_of_each_moment() {
    let folder = Folder::new();
    let commands = "translation cps\nsay CPS fails.\npause 2\nsay\ntranslation cgps\ncompare translations\n\
                    compare outermost innermost\ncompare off\nlayout derivation\nstep\n";
    let deck = folder.text("a.typ", &[&folder.session("{{f [a]} [b]}", commands), "--slides"]);
    let slides: Vec<&str> = deck.split("\n#cutstep-slide(").skip(1).collect();
    let failing = slides.iter().find(|slide| slide.contains("CPS fails.")).unwrap();
    assert!(failing.starts_with("\"Step 0 · CPS\"") && !failing.contains("bullet"), "{failing}");
    assert!(slides[0].starts_with("\"Step 0 · 8 units · bound "));
    assert!(slides.iter().any(|slide| slide.contains("Under CPS, ") && slide.contains("Under CGPS, ")));
    assert!(slides.iter().any(|slide| slide.contains("outermost") && slide.contains("innermost")));
    assert!(slides.last().unwrap().contains("cutstep-rule("));
}

#[test]
fn a_deck_has_the_tree_of_a_normal_term_and_continues_a_long_witness() {
    let folder = Folder::new();
    let deck = folder.text("a.typ", &["-e", "{y []}", "--slides", "--what", "derivation"]);
    assert!(deck.split("\n#cutstep-slide(").last().unwrap().contains("cutstep-rule("));
    let deck = folder.text("a.tex", &["tests/cases/lecture/arithmetic.cut", "--slides", "--what", "witness"]);
    assert!(deck.contains("(continued)"));
    assert!(deck.split("\\begin{frame}").all(|frame| frame.matches("\\cutsteprow{").count() <= 11));
}

#[test]
fn a_handout_has_the_chapters_the_definitions_the_captions_and_every_reduction() {
    let folder = Folder::new();
    let source = "def id = \\x. x\n| def unused = \\x y. x\n| {id [a]};\n| {{f [a]} [b]}";
    let commands = "chapter One\nsay First.\nnormalise\nchapter Two\nterm 2\nsay Second.\ntranslation cps\nstep\n";
    let handout = folder.text("a.txt", &[&folder.session(source, commands)]);
    let mut rest = handout.as_str();
    for part in
        ["One", "id = λx. x", "{id [a]}", "First.", "→β", "→σ", "Two", "Second.", "under CPS", "→π", "collapsed"]
    {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("no {part} in its place in\n{handout}")).1;
    }
    assert!(!handout.contains("unused"));
}

#[test]
fn a_sheet_is_exported_without_its_answers_unless_they_are_asked_for() {
    let folder = Folder::new();
    let sheet = folder.0.path().join("sheet.cut").display().to_string();
    let exercises = "eval one : {id [a]} =1> ?\nconf two : {{f [{a []}]} [b]} =epsilon> ? =1> {f [a, b]}\n\
                     prove three : A -> B -> A = ?\nprove four : A -> B = ?\n";
    std::fs::write(&sheet, format!("calculus jmse\ndef id = \\x. x\n{exercises}")).unwrap();
    let (questions, answers) = (folder.text("a.txt", &[&sheet]), folder.text("a.txt", &[&sheet, "--solutions"]));
    for part in ["id = λx. x", "one. ", "two. ", "three. ", "four. ", "A → B → A"] {
        assert!(questions.contains(part) && answers.contains(part), "{part}\n{questions}\n{answers}");
    }
    for part in ["→β", "→σ", "→ε {{f (a :: [])} (b :: [])}", "→π", "λx y. x", "has no proof"] {
        assert!(!questions.contains(part) && answers.contains(part), "{part}\n{questions}\n{answers}");
    }
    std::fs::write(&sheet, format!("eval large : f{} =1> ?", " a".repeat(30_000))).unwrap();
    let (_, refused) = folder.attempt("a.txt", &[&sheet]);
    assert!(refused.err.contains("limit of 50,000 nodes"), "{}", refused.err);
}

#[test]
fn a_page_of_a_long_reduction_has_all_of_it_in_under_3_mb() {
    let folder = Folder::new();
    let long = ["--prelude", "-c", "lambda", "-e", "exp 2 7"];
    let steps = json_of(&["reduce", "--prelude", "-c", "lambda"], long[4])["steps"].as_u64().unwrap();
    let page = folder.text("a.html", &long);
    assert!(steps > 200 && page.contains(&format!("has all {steps} steps")) && page.len() < 3_000_000, "{steps}");
    assert!(folder.bytes("a.html", &["samples/omega.cut"]).len() < 3_000_000);
    assert!(folder.bytes("a.html", &["--prelude", "-e", "Y f"]).len() < 3_000_000);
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
    assert!(growing.contains("its limit is 3 MB") && growing.contains("disabled"));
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
