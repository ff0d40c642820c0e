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

    /// Waits until the whole screen is this one, in which each row ends with a line break and no space.
    #[track_caller]
    pub fn shows_just(&mut self, expected: &str) -> &mut Terminal {
        let text =
            |screen: &vt100::Screen| String::from_iter(screen.rows(0, 80).map(|row| row.trim_end().to_owned() + "\n"));
        self.until(&format!("screen\n{expected}"), |screen| text(screen) == expected)
    }

    #[cfg(target_os = "linux")]
    #[track_caller]
    pub fn no_longer_shows(&mut self, text: &str) -> &mut Terminal {
        self.until(&format!("end of {text}"), |screen| !screen.contents().contains(text))
    }

    /// The most bytes that the program has held so far.
    #[cfg(target_os = "linux")]
    pub fn peak_memory(&self) -> u64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.process_id().unwrap())).unwrap();
        let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB")).unwrap();
        kibibytes.trim().parse::<u64>().unwrap() << 10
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
        self.ends_with(0);
    }

    #[track_caller]
    pub fn ends_with(&mut self, status: u32) {
        assert_eq!(self.is_given_back().child.wait().unwrap().exit_code(), status);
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
fn the_terminal_comes_back_after_a_signal() {
    for signal in ["TERM", "HUP", "INT"] {
        Terminal::start(&["-e", GARBAGE]).shows("13 units").signal(signal).ends_well();
    }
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
    Terminal::start(&[]).shows("Learn: start here").keys("\r").shows("1 Steps").keys("q").ends_well();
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
    Terminal::start(&["-e", r"\f. (\x. f (x x)) (\x. f (x x))"])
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

#[test]
fn work_that_is_stuck_can_be_stopped_and_holds_up_no_signal() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe").display().to_string();
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let mut terminal = Terminal::start(&["-e", GARBAGE]);
    terminal.shows("13 units").keys(&format!(":save {pipe}\r")).shows("it is a pipe").keys("\x1b").shows("q quit");
    terminal.keys(&format!(":open {pipe}\r")).shows("working").keys("j").shows("1 key to come");
    terminal.keys("\x1b").shows("nothing has changed").keys("\r").shows("10 units");
    terminal.keys(&format!(":open {pipe}\r")).shows("working").signal("TERM").ends_well();
    Terminal::start(&["-e", "x"])
        .shows("step 0")
        .keys(&format!(":open {pipe}\r"))
        .shows("working")
        .keys("\x03")
        .ends_well();
}

#[test]
fn an_export_shows_its_progress_and_leaves_no_file_when_it_is_stopped() {
    let folder = tempfile::tempdir().unwrap();
    let session = folder.path().join("long.session");
    std::fs::write(&session, format!("cutstep session 2\nsource\n| {GARBAGE}\nend\n{}", "down\n".repeat(20_000)))
        .unwrap();
    let mut terminal = Terminal::start(&[session.to_str().unwrap()]);
    terminal.shows("13 units").keys(&format!(":export {}/a.gif\r", folder.path().display())).shows("of 20001");
    terminal.keys("\x1b").shows("nothing has changed").keys("q").ends_well();
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_presenter_can_stop_a_long_action() {
    let folder = tempfile::tempdir().unwrap();
    let session = folder.path().join("talk.session");
    std::fs::write(&session, "cutstep session 2\nsource\n| (\\x. x x x) (\\x. x x x)\nend\nrun 100000\n").unwrap();
    let mut terminal = Terminal::start(&["replay", "--present", session.to_str().unwrap()]);
    terminal.shows("replay 0/1").keys(" ").shows("working").keys("\x03").ends_well();
}

#[test]
fn a_long_burst_of_keys_is_all_read() {
    let burst = format!("e\x15{}end\r", "a ".repeat(1500));
    Terminal::start(&["-e", r"(\x. x) y"]).shows("1 redex").keys(&burst).shows("normal form").keys("q").ends_well();
}

#[test]
fn ctrl_z_with_no_shell_above_it_does_nothing() {
    let mut terminal = Terminal::start(&["-e", GARBAGE]);
    terminal.shows("13 units").keys("\x1a\r").shows("10 units").keys("q").ends_well();
}

#[test]
fn ctrl_z_under_a_shell_stops_it_until_it_is_continued() {
    let mut terminal = Terminal::shell(r#"set -m; "$0" -e "$1"; echo suspended; read line; fg"#, &[GARBAGE]);
    terminal.shows("13 units").keys("\x1a").shows("suspended").keys("\r").shows("13 units").keys("q").ends_well();
}

#[test]
fn it_ends_when_the_terminal_is_closed_without_a_signal() {
    let pair = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_cutstep"));
    command.args(["-e", GARBAGE]);
    command.set_controlling_tty(false);
    let mut child = pair.slave.spawn_command(command).unwrap();
    pair.master.try_clone_reader().unwrap().read_exact(&mut [0; 1000]).unwrap();
    drop(pair);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_theme_that_is_asked_for_keeps_its_marks_under_no_color() {
    let mut terminal = Terminal::shell(r#"NO_COLOR=1 exec "$0" --theme terminal -e '{y []}'"#, &[]);
    let brace = terminal.shows("q quit").emulator.screen().cell(2, 1).unwrap().clone();
    let y = terminal.emulator.screen().cell(2, 2).unwrap();
    assert!(brace.underline() && y.fgcolor() != vt100::Color::Default);
}

#[test]
fn errors_have_no_colour_where_none_is_wanted() {
    let has_colour = |script: &str| {
        let mut terminal = Terminal::shell(script, &[]);
        terminal.shows("error").emulator.screen().cell(0, 0).unwrap().fgcolor() != vt100::Color::Default
    };
    for input in ["-e '{f a}'", "--no-such-flag"] {
        assert!(has_colour(&format!(r#"TERM=xterm NO_COLOR= "$0" check {input}"#)));
        assert!(!has_colour(&format!(r#"TERM=dumb "$0" check {input}"#)));
        assert!(!has_colour(&format!(r#"TERM=xterm "$0" check --theme plain {input}"#)));
    }
}
