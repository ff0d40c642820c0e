//! The order of the modules, and which of them may use what.

use std::path::{Path, PathBuf};

/// Each source file of a module with its text, less its tests.
fn sources(path: PathBuf) -> Vec<(PathBuf, String)> {
    match std::fs::read_dir(&path) {
        _ if path.ends_with("tests") || path.extension().is_some_and(|ending| ending != "rs") => Vec::new(),
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => {
            let text = std::fs::read_to_string(path.with_extension("rs")).unwrap();
            vec![(path, text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned())]
        }
    }
}

#[test]
fn each_module_uses_only_those_above_it() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let declared = |file: &str| -> Vec<String> {
        let text = std::fs::read_to_string(src.join(file)).unwrap();
        let name =
            |line: &str| Some(line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';')?.to_owned());
        text.lines().filter_map(name).filter(|name| name != "fuzzing").collect()
    };
    let in_group =
        |group: String| declared(&format!("{group}/mod.rs")).into_iter().map(move |module| (group.clone(), module));
    let modules: Vec<(String, String)> = declared("lib.rs").into_iter().flat_map(in_group).collect();
    assert!(modules.len() > 12);
    let owners: [(&str, &[&str]); 3] =
        [("pest", &["source", "tokens", "notation"]), ("anyhow", &["cli"]), ("crossterm", &["tui", "cli"])];
    for (place, (group, module)) in modules.iter().enumerate() {
        let module = &module.as_str();
        for (file, text) in sources(src.join(group).join(module)) {
            for path in text.split("crate::").skip(1) {
                let used = path.split("::").nth(1).unwrap().split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(modules[..=place].iter().any(|(_, above)| above == used), "{} uses {used}", file.display());
            }
            for (name, owners) in owners {
                assert!(
                    owners.contains(module) || !text.contains(&format!("{name}::")),
                    "{} uses {name}",
                    file.display()
                );
            }
            let names_a_calculus = ["JMSE", "LAMBDA", "LMMT"].iter().any(|name| text.contains(name));
            assert!(
                !names_a_calculus
                    || ![
                        "signature",
                        "matcher",
                        "print",
                        "rewrite",
                        "theory",
                        "typing",
                        "session",
                        "view",
                        "stepper",
                        "tui"
                    ]
                    .contains(module),
                "{}",
                file.display()
            );
        }
    }
}
