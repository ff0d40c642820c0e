//! Running the binary, and comparing what it prints.

use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};

pub struct Output {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Output {
    pub fn lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap_or_else(|_| panic!("not JSON: {line}"))).collect()
    }

    /// The one line of JSON.
    pub fn json(&self) -> Value {
        let mut lines = self.lines();
        assert_eq!(lines.len(), 1, "{}{}", self.out, self.err);
        lines.remove(0)
    }
}

pub fn program() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cutstep"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).env_remove("NO_COLOR").env_remove("COLUMNS");
    command
}

pub fn run(args: &[&str]) -> Output {
    run_on(args, b"")
}

/// With `input` on standard input.
pub fn run_on(args: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut child =
        program().args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    let writer = std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    // A program that refuses its input may not read all of it.
    writer.join().unwrap().ok();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let (out, err) = (text(output.stdout), text(output.stderr));
    Output { code: output.status.code().unwrap_or_else(|| panic!("killed by a signal: {err}")), out, err }
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("not a string: {value}"))
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("not a list: {value}"))
}

pub fn term(calculus: &str, text: &str) -> cutstep::Term {
    cutstep::read(text, Some(calculus)).unwrap_or_else(|error| panic!("{text}: {error}")).remove(0)
}

/// Equality up to α.
#[track_caller]
pub fn assert_same(calculus: &str, got: &Value, expected: &Value) {
    assert_eq!(term(calculus, text(got)), term(calculus, text(expected)));
}

/// The one line of JSON that a command gives for this input.
pub fn json_of(args: &[&str], input: &str) -> Value {
    run(&[args, &["--json", "-e", input]].concat()).json()
}

/// One field of each object in a list.
pub fn column(objects: &Value, name: &str) -> Value {
    list(objects).iter().map(|object| object[name].clone()).collect()
}

pub fn chromium() -> std::path::PathBuf {
    let folders = std::env::var_os("PATH").unwrap();
    std::env::split_paths(&folders).map(|folder| folder.join("chromium")).find(|file| file.exists()).unwrap()
}
