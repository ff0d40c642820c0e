//! The quiz, and chains as histories.

use super::*;

#[test]
fn a_quiz_hides_the_reduct_diagnoses_each_answer_and_ends_with_a_score() {
    let mut quiz = on(r"{(\x. x) [a]}");
    quiz.keys("Q").shows("Mark every redex").lacks("(x) x []");
    quiz.keys("<Enter>").shows("you have missed 1 redex");
    quiz.keys(" <Enter>").shows("is no redex");
    quiz.keys(" j <Enter>").shows("Right.").shows("Which rule");
    quiz.keys("sigma<Enter>").shows("and this part has another form");
    quiz.keys("<Ctrl-U>beta<Enter>").shows("What does β make");
    quiz.keys("a []<Enter>").shows("several steps were taken as one");
    quiz.keys("<Ctrl-U>a (x<Enter>").shows("never closed");
    quiz.keys("<Ctrl-U>{a (y) y []}<Enter>").shows("Right.").shows("How many");
    quiz.keys("99<Enter>")
        .shows("fewer than that")
        .keys("?")
        .shows("Hint")
        .keys("?")
        .shows("The answer")
        .shows("step 1");
    quiz.keys("j jj").keys("<Esc>").shows("Your score: 0 of 4").keys("<Enter>").says("quiz: 0 of 4");
}

#[test]
fn a_quiz_runs_to_the_normal_form() {
    let mut quiz = on(r"(\x. \y. x) y");
    quiz.keys("Q <Enter>").keys(r"\y. y<Enter>").shows("`y` is captured");
    quiz.keys(r"<Ctrl-U>\z. y<Enter>??<Enter>").shows("normal form").shows("Your score: 2 of 4");
}

#[test]
fn a_chain_opens_at_its_first_wrong_step_and_is_never_saved_over() {
    let text = "def id = \\x. x\neval e :\n  {id [a]}\n  =beta> {a (x) x []}\n  =sigma> a\n";
    let file = File::new("homework.cut", text);
    let mut stepper = file.open();
    stepper.shows("step 1").says("line 5: 2 steps were taken as one").keys("u").shows("step 0").keys("r");
    stepper.command(&format!("save {}", file.name())).keys("y");
    assert_eq!(file.text(), text);
}
