//! The real binary on a pseudo-terminal.
#![cfg(unix)]

use crate::support::{run, run_on};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const GARBAGE: &str = "{{{h (p :: [])} (q :: [])} (r :: [])}";
/// Only so that a failing test ends.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
}

impl Terminal {
    /// Runs a shell command, in which `$0` is the program and `$1` … are `args`.
    pub fn shell(script: &str, args: &[&str]) -> Terminal {
        let pair = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new("sh");
        command.args([&["-c", script, env!("CARGO_BIN_EXE_cutstep")], args].concat());
        command.cwd(env!("CARGO_MANIFEST_DIR"));
        let (child, mut reader, (sender, output)) =
            (pair.slave.spawn_command(command).unwrap(), pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                sender.send(bytes[..count].to_vec()).ok();
            }
        });
        Terminal {
            child,
            keys: pair.master.take_writer().unwrap(),
            master: pair.master,
            output,
            emulator: vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0),
        }
    }

    pub fn start(args: &[&str]) -> Terminal {
        Terminal::shell(r#"exec "$0" "$@""#, args)
    }

    #[track_caller]
    fn until(&mut self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Terminal {
        while !holds(self.emulator.screen()) {
            let bytes = self
                .output
                .recv_timeout(PATIENCE)
                .unwrap_or_else(|_| panic!("no {what} in\n{}", self.emulator.screen().contents()));
            self.emulator.process(&bytes);
        }
        self
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Terminal {
        self.until(text, |screen| screen.contents().contains(text))
    }

    pub fn keys(&mut self, keys: &str) -> &mut Terminal {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    fn signal(&mut self, name: &str) -> &mut Terminal {
        let kill = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self
    }

    #[track_caller]
    fn is_given_back(&mut self) -> &mut Terminal {
        let is_back = |screen: &vt100::Screen| {
            !screen.alternate_screen() && !screen.hide_cursor() && screen.mouse_protocol_mode() == Default::default()
        };
        self.until("end of the alternate screen", is_back)
    }

    #[track_caller]
    pub fn ends_well(&mut self) {
        assert!(self.is_given_back().child.wait().unwrap().success());
        assert!(format!("{:?}", self.master.get_termios().unwrap().local_flags).contains("ICANON"));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.child.kill().ok();
        }
    }
}

#[test]
fn what_was_stepped_plays_again() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("demo").display().to_string();
    let mut terminal = Terminal::start(&["-e", GARBAGE, "--record", &file]);
    terminal.shows("13 units").keys(".").shows("12 units").keys(".").shows("11 units").keys(",,").shows("13 units");
    terminal
        .keys("\r")
        .shows("10 units")
        .keys("uj\r")
        .shows("11 units")
        .keys("n")
        .shows("step 2")
        .shows("8 units")
        .keys("q")
        .ends_well();
    let end = run(&["replay", "--json", &file]).json();
    assert_eq!((end["term"].as_str(), end["steps"].as_u64()), (Some("{h (p :: q :: r :: [])}"), Some(2)));
    Terminal::start(&["replay", "--speed", "16", &file]).shows("step 2").keys("q").ends_well();

    Terminal::start(&["-e", "x", "--record", &file]).shows("exists");
    Terminal::start(&[&file, "--record", &file])
        .shows("step 2")
        .keys("u")
        .shows("step 1")
        .signal("KILL")
        .child
        .wait()
        .unwrap();
    assert_eq!(run(&["replay", "--json", &file]).json()["steps"], 1);
}

#[test]
fn the_terminal_comes_back_after_a_signal_or_a_suspension() {
    for signal in ["TERM", "HUP", "INT"] {
        Terminal::start(&["-e", GARBAGE]).shows("13 units").signal(signal).ends_well();
    }
    let mut terminal = Terminal::start(&["-e", GARBAGE]);
    terminal.shows("13 units").keys("\x1a").is_given_back();
    // The process may not have stopped yet, and would then miss a single signal to go on.
    while !terminal.signal("CONT").emulator.screen().alternate_screen() {
        terminal
            .output
            .recv_timeout(Duration::from_millis(100))
            .iter()
            .for_each(|bytes| terminal.emulator.process(bytes));
    }
    terminal.shows("13 units").keys("\x03").ends_well();
}

#[test]
fn a_piped_term_leaves_the_keys_to_the_terminal() {
    Terminal::shell(r#"echo "$1" | "$0""#, &[GARBAGE])
        .shows("13 units")
        .keys("\r")
        .shows("10 units")
        .keys("q")
        .ends_well();
}

#[test]
fn without_input_it_opens_the_gallery() {
    Terminal::start(&[]).shows("A tour of the keys").keys("\r").shows("1/6").keys("q").ends_well();
}

#[test]
fn a_file_saved_elsewhere_is_reloaded() {
    let folder = tempfile::tempdir().unwrap();
    let (file, new) = (folder.path().join("a.cut"), folder.path().join("a.cut.new"));
    std::fs::write(&file, "{y []}").unwrap();
    let mut terminal = Terminal::start(&[file.to_str().unwrap()]);
    terminal.shows("2 units");
    std::fs::write(&new, GARBAGE).and_then(|()| std::fs::rename(&new, &file)).unwrap();
    terminal.shows("13 units").keys("u").shows("2 units").keys("q").ends_well();
}

#[test]
fn a_runaway_can_be_stopped() {
    Terminal::start(&["-e", r"(\x. x x x) (\x. x x x)"])
        .shows("step 0")
        .keys("n")
        .shows("running")
        .keys("\x1b")
        .shows("stopped after")
        .keys("q")
        .ends_well();
}

#[test]
fn without_a_terminal_it_names_the_commands() {
    for output in [run(&["-e", "x"]), run(&[]), run_on(&["-"], "x")] {
        assert_eq!((output.code, output.err.lines().count()), (2, 1));
        assert!(output.err.contains("needs a terminal") && output.err.contains("reduce"), "{}", output.err);
    }
    assert!(run(&["-e", "{f a}"]).err.contains("-e:1:4"));
    assert!(run(&["none.cut"]).err.contains("there is no file `none.cut`"));
}
