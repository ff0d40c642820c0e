//! No command loses a file: not one that it reads, and not one that it is told to write.

use crate::support::{Output, run};
use std::fs;
use tempfile::TempDir;

const THESIS: &str = "Three years of work\n";

/// Each way to name a file for a result. The file's name comes last, and has this ending.
const WRITERS: [(&[&str], &str); 5] = [
    (&["export", "-e", "{y []}", "-o"], "tex"),
    (&["graph", "-e", "{y []}", "-o"], "json"),
    (&["theory", "jmse", "-o"], "tex"),
    (&["worksheet", "--force", "-o"], "cut"),
    (&["worksheet", "--force", "--solutions"], "cut"),
];

struct Folder(TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    /// Makes a file, and gives its path.
    fn file(&self, name: &str, text: &str) -> String {
        fs::write(self.path(name), text).unwrap();
        self.path(name)
    }

    fn count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }
}

fn text_of(path: &str) -> String {
    fs::read_to_string(path).unwrap()
}

#[track_caller]
fn write(command: &[&str], file: &str) -> Output {
    let output = run(&[command, &[file]].concat());
    assert_eq!(output.code, 0, "{}", output.err);
    output
}

#[test]
fn a_file_that_is_not_our_own_result_is_kept_and_no_backup_is_ever_replaced() {
    for (command, ending) in WRITERS {
        let folder = Folder::new();
        let file = folder.file(&format!("thesis.{ending}"), THESIS);
        let warning = write(command, &file).err;
        assert!(warning.starts_with("warning: ") && warning.contains(&format!("kept as `{file}~`")), "{warning}");
        let result = text_of(&file);
        assert_ne!(result, THESIS);

        let edited = format!("{result}A remark\n");
        fs::write(&file, &edited).unwrap();
        assert!(write(command, &file).err.contains(&format!("kept as `{file}.~2~`")));
        assert_eq!(text_of(&format!("{file}~")), THESIS);
        assert_eq!(text_of(&format!("{file}.~2~")), edited);
        assert_eq!((text_of(&file), folder.count()), (result, 3));
    }
}

#[test]
fn an_empty_file_and_an_earlier_result_are_replaced_in_silence() {
    let folder = Folder::new();
    let file = folder.file("trace.txt", "");
    for term in ["first", "second", "third"] {
        assert_eq!(write(&["export", "-e", term, "-o"], &file).err, "");
        assert!(text_of(&file).contains(term));
    }
    // A copy has no seal, but nothing is lost if it gets the same bytes again.
    let copy = folder.file("copy.txt", &text_of(&file));
    assert_eq!(write(&["export", "-e", "third", "-o"], &copy).err, "");
    assert_eq!(folder.count(), 2);
}

#[test]
fn a_file_that_cannot_be_kept_is_not_replaced() {
    let folder = Folder::new();
    // No name can be longer than this one, so there is none for a backup.
    let file = folder.file(&format!("{}.txt", "a".repeat(251)), THESIS);
    let output = run(&["export", "-e", "x", "-o", &file]);
    assert!(output.code == 2 && output.err.contains("no copy can be kept"), "{}", output.err);
    assert_eq!((text_of(&file).as_str(), folder.count()), (THESIS, 1));
}

#[test]
fn no_result_replaces_a_file_that_the_command_reads() {
    const THEORY: &str = "calculus mine extends lambda\n";
    let folder = Folder::new();
    let input = folder.file("input.svg", "x");
    let theory = folder.file("theory.svg", THEORY);
    let importer = folder.file("importer.cut", "import \"theory.svg\"\nx");
    let roundabout = folder.path("./input.svg");
    let commands: [&[&str]; 9] = [
        &["graph", &input, "-o", &input],
        &["graph", &input, "-o", &roundabout],
        &["graph", &input, "--load", &theory, "-o", &theory],
        &["graph", &importer, "-o", &theory],
        &["export", &input, "-o", &input],
        &["export", &importer, "-o", &theory],
        &["theory", "mine", "--load", &theory, "-o", &theory],
        &["worksheet", "--force", "--load", &theory, "-o", &theory],
        &["worksheet", "--force", "--load", &theory, "--solutions", &theory],
    ];
    for command in commands {
        let output = run(command);
        assert!(output.code == 2 && output.err.contains("is the input"), "{command:?}: {}", output.err);
    }
    assert_eq!([text_of(&input), text_of(&theory)], ["x", THEORY]);
    assert_eq!(folder.count(), 3);
}

#[test]
#[cfg(unix)]
fn an_import_of_a_device_or_a_pipe_is_an_error_at_its_line() {
    let folder = Folder::new();
    assert!(std::process::Command::new("mkfifo").arg(folder.path("pipe.cut")).status().unwrap().success());
    for special in ["/dev/null", "pipe.cut"] {
        let direct = folder.file("direct.cut", &format!("\nimport \"{special}\"\n"));
        let indirect = folder.file("indirect.cut", "import \"direct.cut\"\nx");
        for input in [direct, indirect] {
            let Output { code, err, .. } = run(&["check", &input]);
            assert!(code == 2 && err.contains("is a device or a pipe") && err.contains("/direct.cut:2:1"), "{err}");
        }
    }
}

#[test]
fn an_import_past_the_limit_is_an_error() {
    let folder = Folder::new();
    let import = |number| format!("import {:?}\n", folder.file(&format!("{number}.cut"), ""));
    let imports: Vec<String> = (0..=200).map(import).collect();
    assert_eq!(run(&["check", "-e", &(imports[1..].concat() + "x")]).code, 0);
    let output = run(&["check", "-e", &(imports.concat() + "x")]);
    assert!(output.code == 2 && output.err.contains("limit of 200 imported files"), "{}", output.err);
}

#[cfg(target_os = "linux")]
mod access {
    use super::*;
    use crate::terminal::Terminal;
    use std::os::unix::fs::PermissionsExt;

    const ACL: &str = "system.posix_acl_access";

    /// An ACL as Linux stores it. The owner and the user 12345 may read and write, and the group may do nothing.
    fn shared_with_one_user() -> Vec<u8> {
        let entries: [(u16, u16, u32); 5] = [(1, 6, !0), (2, 6, 12345), (4, 0, !0), (0x10, 6, !0), (0x20, 0, !0)];
        let mut acl = 2_u32.to_le_bytes().to_vec();
        for (tag, permissions, id) in entries {
            acl.extend([&tag.to_le_bytes()[..], &permissions.to_le_bytes(), &id.to_le_bytes()].concat());
        }
        acl
    }

    fn access(file: &str) -> (u32, [Option<Vec<u8>>; 2]) {
        let mode = fs::metadata(file).unwrap().permissions().mode();
        (mode, [ACL, "user.tag"].map(|name| xattr::get(file, name).unwrap()))
    }

    #[test]
    fn a_saved_file_a_result_and_its_backup_keep_the_acl_and_the_attributes() {
        let folder = Folder::new();
        let file = folder.file("exam.cut", "calculus jmse\n{y []}");
        xattr::set(&file, ACL, &shared_with_one_user()).unwrap();
        xattr::set(&file, "user.tag", b"secret").unwrap();
        let before = access(&file);
        let mut terminal = Terminal::start(&[&file]);
        terminal.shows("step 0").keys(&format!("\r:save {file}\r")).shows("Replace it?");
        terminal.keys("y").shows("saved").keys("q").ends_well();
        assert_eq!((text_of(&file).as_str(), access(&file)), ("calculus jmse\ny", before.clone()));

        write(&["export", "-e", "{x []}", "-o"], &file);
        assert_eq!([access(&file), access(&format!("{file}~"))], [before.clone(), before]);
    }

    #[test]
    fn a_file_without_an_acl_does_not_get_that_of_its_folder() {
        let folder = Folder::new();
        let file = folder.file("thesis.tex", THESIS);
        xattr::set(&folder.0, "system.posix_acl_default", &shared_with_one_user()).unwrap();
        let before = access(&file);
        write(&["export", "-e", "x", "-o"], &file);
        assert_eq!([access(&file), access(&format!("{file}~"))], [before.clone(), before]);
    }
}
