//! Exported LaTeX and Typst must compile, with nothing overfull or missing.

use crate::export::{DEMO, Folder};
use std::process::Command;

const LECTURE: [&str; 5] = ["arithmetic", "classical", "combinators", "lambda", "polymorphic"];

impl Folder {
    /// Compiles a file, and gives what the typesetter said.
    pub fn typeset(&self, name: &str) -> String {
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
#[ignore = "needs pdflatex and typst"]
fn pages_compile_with_any_name_of_a_rule_and_a_very_long_row_of_towers() {
    let folder = Folder::new();
    let theory = folder.0.path().join("names.theory").display().to_string();
    let rules = ["eta_a_b", "beta12", "éta"]
        .into_iter()
        .zip(["%", "^", "!"])
        .map(|(name, sign)| format!("form {name}_form: t ::= t {sign}\nrule {name}: t {sign} => t\n"));
    std::fs::write(&theory, format!("calculus names extends lambda\n{}", String::from_iter(rules))).unwrap();
    let long = format!("{{f [{}]}}", vec!["a"; 1300].join(", "));
    let inputs: [&[&str]; 4] = [
        &["--load", &theory, "-c", "names", "-e", "((a %) ^) !"],
        &["--load", &theory, "-c", "names", "-e", "((a %) ^) !", "--slides"],
        &["-e", &long, "--view", "towers"],
        &[DEMO],
    ];
    for (input, name) in inputs.into_iter().flat_map(|input| [(input, "a.tex"), (input, "a.typ")]) {
        folder.bytes(name, input);
        folder.typeset(name);
    }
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
