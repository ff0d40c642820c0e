//! `graph`

use crate::cases::{cases, on};
use crate::support::{list, run};
use serde_json::{Value, json};

#[test]
fn the_cases() {
    for case in cases("graphs") {
        let got = on(&case, &["graph"]).json();
        assert_eq!(got["complete"], true);
        for name in ["nodes", "edges", "shortest", "longest"] {
            assert_eq!(got[name], case[name], "{name} of {case}");
        }
    }
}

#[test]
fn a_cycle_has_no_longest_reduction() {
    let got = run(&["graph", "--json", "-e", r"(\x. y) ((\x. x x) (\x. x x))"]).json();
    assert_eq!(
        [&got["nodes"], &got["edges"], &got["normal_forms"], &got["shortest"], &got["longest"]],
        [&json!(2), &json!(2), &json!(1), &json!(1), &Value::Null]
    );
    assert_eq!(run(&["graph", "-e", r"(\x. x x) (\x. x x)"]).code, 1);
}

#[test]
fn a_graph_past_its_limit_says_so() {
    let output = run(&["graph", "--json", "--max-nodes", "5", "-e", r"(\x. x x x) (\x. x x x)"]);
    assert_eq!((&output.json()["complete"], &output.json()["nodes"]), (&json!(false), &json!(5)));
    assert!(output.err.contains("--max-nodes"));
    assert!(run(&["graph", "--max-nodes", "1500", "samples/omega.cut"]).err.contains("limit on work"));
}

#[test]
fn a_critical_pair_joins_in_each_format() {
    let folder = tempfile::tempdir().unwrap();
    let written = |input: &str, name: &str| {
        let file = folder.path().join(name);
        assert!(run(&["graph", input, "-o", file.to_str().unwrap()]).code < 2);
        std::fs::read_to_string(file).unwrap()
    };
    let graph: Value = serde_json::from_str(&written("samples/garbage.cut", "g.json")).unwrap();
    let ends: Vec<_> =
        list(&graph["edges"]).iter().map(|edge| json!([edge["from"], edge["to"], edge["path"]])).collect();
    assert_eq!(json!(ends), json!([[0, 1, [0]], [0, 2, [0, 0, 0]], [1, 3, [0]], [2, 3, [0]]]));
    assert_eq!(graph["nodes"][3], json!({"id": 3, "term": "{h (p :: q :: r :: [])}", "units": 8, "normal": true}));
    assert_eq!(written("samples/garbage.cut", "g.dot").matches(" -> ").count(), 4);
    for (input, boxes) in [("samples/garbage.cut", 4), ("samples/pair-pi-beta.cut", 6)] {
        let svg = written(input, "g.svg");
        assert_eq!(
            roxmltree::Document::parse(&svg).unwrap().descendants().filter(|node| node.has_attribute("rx")).count(),
            boxes
        );
        assert_eq!(written(input, "g.svg"), svg);
    }
    assert!(run(&["graph", "-e", "x", "-o", "g.png"]).err.contains(".json, .dot, .svg, .tex or .typ"));
}
