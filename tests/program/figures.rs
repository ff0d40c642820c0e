//! Figures of theories, critical pairs, graphs and the simulation square.

use crate::export::Folder;

/// The commands that write a figure, each without its `-o FILE`.
const FIGURES: [&[&str]; 9] = [
    &["theory", "jmse"],
    &["theory", "lmmt"],
    &["theory", "lambda-sums"],
    &["theory", "cgps"],
    &["theory", "classical"],
    &["critical-pairs", "-c", "jmse"],
    &["graph", "samples/garbage.cut"],
    &["graph", "-e", r"(\x. x x) (\x. x x)"],
    &["export", "samples/rule-pi.cut", "--what", "image", "--view", "square"],
];

impl Folder {
    fn figure(&self, name: &str, args: &[&str]) -> String {
        let file = self.0.path().join(name);
        let output = crate::support::run(&[args, &["-o", file.to_str().unwrap()]].concat());
        assert!(output.code < 2 && !output.err.contains("glyph"), "{args:?}: {}", output.err);
        std::fs::read_to_string(file).unwrap()
    }
}

#[test]
fn figures_are_arrays_and_diagrams_with_nothing_left_out() {
    let folder = Folder::new();
    let clauses = folder.figure("a.tex", FIGURES[3]);
    assert!(clauses.contains(r"\begin{array}") && clauses.contains(r"\overline{A} & = &"), "{clauses}");
    let clauses = folder.figure("a.txt", FIGURES[3]);
    assert!(["argument(U, L)", "(A → B)*", "(ΛX. t : G, K)"].iter().all(|part| clauses.contains(part)), "{clauses}");
    assert_eq!(folder.figure("a.tex", FIGURES[0]).matches(r"\dfrac").count(), 7);
    assert_eq!(folder.figure("a.tex", FIGURES[5]).matches(r"\begin{tikzpicture}").count(), 7);
    assert_eq!(folder.figure("a.tex", FIGURES[6]).matches(r"\node ").count(), 4);
    assert!(folder.figure("a.txt", FIGURES[8]).contains("→2 β-steps"));
    let long = "{{{a_long_name_of_a_function [a_long_name_of_an_argument]} [another_one]} [r]}";
    assert!(!folder.figure("a.svg", &["graph", "-e", long]).contains('…'));
}

#[test]
#[ignore = "needs pdflatex and typst"]
fn pages_compile_for_each_figure() {
    let folder = Folder::new();
    for (args, name) in FIGURES.into_iter().flat_map(|args| [(args, "a.tex"), (args, "a.typ")]) {
        folder.figure(name, args);
        let said = folder.typeset(name);
        assert!(!said.contains("Overfull") && !said.contains("warning:"), "{args:?}\n{said}");
    }
}
