//! The course, played as a student plays it.

use super::*;
use crate::frontends::stepper::built_in_lessons;
use crate::presentation::session::{Command, Lesson, SessionFile, table};

fn in_course(lesson: Option<usize>, progress: Option<std::path::PathBuf>) -> Driver {
    let mut stepper = on("mine");
    stepper.app = stepper.app.keeping_progress_in(progress);
    stepper.app.start_course(built_in_lessons(), lesson).unwrap();
    stepper
}

fn lesson(lines: &str) -> Result<Lesson, String> {
    let file = Source::new("own.session", &format!("cutstep session 3\nsource\n| (\\x. x) ((\\y. y) a)\nend\n{lines}"));
    Lesson::read(&file).map_err(|error| error.one_line_message(&file))
}

fn words_of(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn each_stop_is_completed_by_its_keys_and_all_its_words_are_on_a_small_screen() {
    use crate::presentation::session::Paragraph::{Example, Prose};
    for (number, lesson) in built_in_lessons().iter().enumerate() {
        let mut student = in_course(Some(number), None);
        for (place, stop) in lesson.stops.iter().enumerate() {
            student.shows(&format!("stop {} of {}", place + 1, lesson.stops.len())).says(&stop.task).lacks("✓");
            for Prose(text) | Example(text) in &stop.introduction {
                student.says(&words_of(text));
            }
            student.lacks("no room");
            let solution = stop.solved.log.iter().skip(stop.start.log.len()).filter(|command| !command.is_remark());
            for command in solution {
                student.event(Event::Key(table::key_for(command).unwrap()));
            }
            if let Some(numbers) = stop.answer() {
                student.keys(&numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(" "));
                student.keys(if stop.choices.is_empty() { "<Enter>" } else { "" });
            }
            student.shows("✓");
            for Prose(text) | Example(text) in &stop.conclusion {
                student.says(&words_of(text));
            }
            student.keys(" ");
        }
        student.says(&format!("{} ✓ done", lesson.title));
    }
}

#[test]
fn the_numbers_that_the_course_states_are_those_of_the_translation() {
    let lessons = built_in_lessons();
    let mut checked = 0;
    for stop in lessons[4].stops.iter().filter(|stop| stop.choices.is_empty()) {
        let Some(answer) = stop.answer() else { continue };
        let session = stop.session_after_task(&stop.start);
        let scene = session.scene(WaitPolicy::Waits);
        let heights: Vec<u64> = scene.towers().iter().map(|tower| tower.height).collect();
        let expected = match stop.task.split(' ').next().unwrap() {
            "Predict" => heights,
            _ if stop.task.contains("How many units") => vec![scene.units().unwrap() - scene.units_after().unwrap()],
            _ => vec![heights.into_iter().max().unwrap()],
        };
        assert_eq!(answer, expected, "{}", stop.task);
        checked += 1;
    }
    assert!(checked >= 4);
    in_course(Some(5), None)
        .shows("12 units · bound 30")
        .keys("<Enter>")
        .shows("17 units · bound 17")
        .says("from 12 to 17");
}

#[test]
fn the_first_screen_has_the_term_alone() {
    let mut student = in_course(None, None);
    student.shows("▸ 1 Steps").keys("<Enter>").shows("(λx. f x x) a").shows("learn · 1 Steps");
    for sign in ["unit", "image", "⊢", "type", "Redexes", "●"] {
        student.lacks(sign);
    }
}

#[test]
fn a_question_hides_its_answer_and_a_wrong_choice_is_told_why() {
    let mut student = in_course(Some(0), None);
    student.keys("]]]").shows("(λx y. x y) y").lacks("y1").keys("<Enter>").shows("step 0").says("press the number");
    student.keys("1").says("Not quite. In λy. y y both y").lacks("✓").keys(" ").shows("stop 4 of");
    student.keys("2").shows("→β λy1. y y1").keys("<Backspace>").lacks("✓").keys("[").shows("stop 3 of");
}

#[test]
fn undo_stays_within_a_stop_and_a_second_question_mark_does_the_task() {
    let mut student = in_course(Some(1), None);
    student.keys("]]]u").says("this is where the stop starts").shows("{a (x) {f [x]} []}");
    student.keys("?").says("Press ? again").lacks("✓").keys("?").shows("✓").shows("{{f [a]} []}");
}

#[test]
fn progress_is_kept_and_a_file_that_does_not_read_is_left_alone() {
    let file = File::new("progress.json", "");
    let kept = file.folder.path().join("new/progress.json");
    let mut other_window = in_course(Some(1), Some(kept.clone()));
    in_course(Some(0), Some(kept.clone())).keys("<Enter> 2");
    other_window.keys("2");
    in_course(None, Some(kept))
        .says("2 of 5 stops done")
        .says("1 of 7 stops done")
        .keys("<Enter>")
        .shows("stop 3 of 5");
    let mut student = in_course(None, Some(file.path.clone()));
    student.says("your progress is not kept").keys("<Enter><Enter>").shows("✓").says("your progress is not kept");
    assert_eq!(file.text(), "");
}

#[test]
fn the_gallery_starts_with_the_course_and_the_users_term_waits() {
    let mut stepper = on(GARBAGE);
    stepper.keys("<Enter>o").shows("▸ Learn").keys("<Enter><Enter><Enter>").shows("✓");
    stepper.command("record x.session").says("a course cannot be recorded").keys("<Esc><Esc>o<Esc>");
    stepper.shows("step 1").shows("{{h (p :: [])} (q :: r :: [])}").command("open tour").shows("1 Steps");
}

#[test]
fn a_lesson_that_cannot_be_completed_is_refused_at_its_line() {
    let refusals = [
        ("task Go on.\nstep\ndone normal\n", "7:1", "do not complete this task"),
        ("task Go on.\ndone\n", "6:1", "do not complete this task"),
        ("task Go on.\nstep\ndone rule pi\n", "7:1", "do not complete this task"),
        ("task Which?\nchoice a\ndone answer 2\n", "7:1", "number of the right one"),
        ("say Look.\ndone\n", "6:1", "a stop has one `task`"),
        ("task Go on.\nstep\n", "6:1", "has no `done`"),
        ("task Go on.\nsay Now.\n", "6:1", "stand before `task`"),
        ("task Go on.\ndone soon\n", "6:1", "does not fit here"),
    ];
    for (lines, place, words) in refusals {
        let error = lesson(lines).err().unwrap();
        assert!(error.contains(place) && error.contains(words), "{lines}: {error}");
    }
}

#[test]
fn a_bare_done_asks_for_the_term_of_the_solution() {
    let own = lesson("task Take the inner step.\nstep 1\ndone\nsay Good \u{1b}[31m.\n").unwrap();
    let mut student = on("x");
    student.app.start_course([own].into(), Some(0)).unwrap();
    student.shows("learn · own.session").keys("x").keys("x").lacks("✓").keys("j<Enter>").shows("✓").lacks("\u{1b}");
}

#[test]
fn a_lesson_is_a_session_whose_lines_read_back() {
    for file in crate::presentation::samples::COURSE {
        let script = SessionFile::read(&file.source()).unwrap();
        for command in script.commands.iter().filter(|command| matches!(command, Command::Lesson(_))) {
            assert_eq!(command.to_string().parse::<Command>().as_ref(), Ok(command));
        }
        assert!(script.play(usize::MAX).is_ok());
    }
}
