//! The presenter and every export show the same moments.

use super::*;
use crate::frontends::stepper::Player;
use crate::presentation::document::{Palette, Pen};
use crate::presentation::export::{Export, Format, grid};
use crate::presentation::session::SessionFile;

const TERMS: [&str; 3] = ["{{{h [p]} [q]} [r]}", "{{(\\x. {x []}) [a]} [b]}", "{{f [{a []}]} [{b []}]}"];

/// What the audience sees of a moment. Spaces are left out of the term, since towers spread it.
#[derive(Debug)]
struct Seen {
    term: String,
    translation: &'static str,
    caption: String,
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

impl Seen {
    /// Whether a text has the term, and no other translation or caption than that of the moment.
    fn is_in(&self, text: &str) -> bool {
        // Under CGPS, the screen remarks on what plain CPS would do.
        let text = &text.replace("Plain CPS", "");
        let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).collect();
        let translations = Vec::from_iter(["CPS", "CGPS"].into_iter().filter(|name| words.contains(name)));
        let captions = Vec::from_iter(words.iter().copied().filter(|word| word.starts_with("Caption")));
        squeezed(text).contains(&self.term) && translations == [self.translation] && captions.concat() == self.caption
    }

    fn assert_in(&self, text: &str, output: &str, script: &str) {
        assert!(self.is_in(text), "{output} lacks {self:?}:\n{text}\n{script}");
    }
}

/// A recording of random commands, of which those that are refused are not recorded.
fn recording(random: &mut fastrand::Rng) -> String {
    let mut stepper = on(TERMS[random.usize(..TERMS.len())]);
    for number in 0..random.usize(4..25) {
        let command = match random.u8(..14) {
            0..=3 => "step".to_owned(),
            4 | 5 => format!("say Caption{number}"),
            6 => format!("chapter Chapter{number}"),
            7 => "pause 2".to_owned(),
            8 | 9 => format!("translation {}", ["cps", "cgps"][random.usize(..2)]),
            10 => "undo".to_owned(),
            11 => ["say", "down", "normalise", "goto 0"][random.usize(..4)].to_owned(),
            12 => ["focus image", "focus term", "layout towers", "layout panes"][random.usize(..4)].to_owned(),
            _ => ["begin", "forward", "redo"][random.usize(..3)].to_owned(),
        };
        stepper.command(&command).app.model.mode = crate::frontends::stepper::Mode::Stepping;
    }
    let commands = stepper.app.model.session.log.iter().map(|command| format!("{command}\n"));
    format!("cutstep session 3\n{}", String::from_iter(commands))
}

/// What the presenter shows at first, and after each key.
fn presented(script: &SessionFile, text: &str) -> Vec<Seen> {
    let mut stepper = on("x");
    stepper.app.model.session = script.play_to_first_moment().unwrap();
    stepper.app.model.player = Some(Player::new(script.clone(), 1.0, true));
    let mut moments = Vec::new();
    loop {
        let session = &stepper.app.model.session;
        let notation = session.formatter(Pen::default());
        let term = squeezed(&notation.one_line_within(session.term(), crate::logic::syntax::Sort::Term, 200).text());
        let seen = Seen { term, translation: session.translation().name, caption: session.display.caption.clone() };
        let screen = stepper.keys("").screen();
        // The last line tells the presenter the next caption.
        let (audience, _) = screen.trim_end().rsplit_once('\n').unwrap();
        seen.assert_in(audience, "the presenter", text);
        moments.push(seen);
        if screen.lines().next().unwrap().contains(" end ") {
            return moments;
        }
        stepper.keys("<PgDn>");
    }
}

fn exported(script: &SessionFile, format: Format) -> String {
    let export = Export::with_defaults(format, Pen::default(), Palette::default());
    String::from_utf8(export.render(script, &|| ()).unwrap().bytes).unwrap()
}

/// The screen of a cast at the time at which each moment begins.
fn screens_of_cast(script: &SessionFile) -> Vec<String> {
    let cast = exported(script, Format::Cast);
    let events = cast.lines().skip(1).map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let mut terminal = vt100::Parser::new(30.try_into().unwrap(), 100.try_into().unwrap(), 0);
    let screen = |event: serde_json::Value| {
        terminal.process(event[2].as_str().unwrap().as_bytes());
        terminal.screen().contents()
    };
    events.filter(|event| event[1] == "o").map(screen).collect()
}

fn sections_of_page(script: &SessionFile) -> Vec<String> {
    let page = exported(script, Format::Html);
    let without_tags = |section: &str| {
        let section = section.split("</section>").next().unwrap().replace("<p", " <p").replace("</p", " </p");
        section.split('<').map(|piece| piece.split_once('>').map_or("", |(_, text)| text)).collect()
    };
    page.split("<section").skip(1).map(without_tags).collect()
}

/// Each moment is among some views, in order. A view may stand for several moments that look alike.
fn assert_in_order(moments: &[Seen], views: &[String], output: &str, script: &str) {
    let mut place = 0;
    for seen in moments {
        place += views[place..].iter().position(|view| seen.is_in(view)).unwrap_or(0);
        seen.assert_in(&views[place], output, script);
    }
}

/// What a reader has in mind after each line of a handout: its last term, translation and caption.
fn readings_of_handout(script: &SessionFile) -> Vec<[String; 3]> {
    let mut reading: [String; 3] = Default::default();
    let read = |line: &str| {
        let part =
            [line.contains('{'), line.contains(", under "), line.contains("Caption")].iter().position(|is| *is)?;
        reading[part] = line.to_owned();
        Some(reading.clone())
    };
    exported(script, Format::Text).lines().filter_map(read).collect()
}

#[test]
fn every_output_has_the_term_the_translation_and_the_caption_of_each_moment() {
    let mut random = fastrand::Rng::with_seed(30);
    for _ in 0..30 {
        let text = recording(&mut random);
        let script = SessionFile::read(&Source::new("talk", &text)).unwrap();
        let moments = presented(&script, &text);
        let sections = sections_of_page(&script);
        assert_eq!(sections.len(), moments.len(), "{text}");
        moments.iter().zip(&sections).for_each(|(seen, section)| seen.assert_in(section, "the page", &text));
        assert_in_order(&moments, &screens_of_cast(&script), "the cast", &text);
        let deck = Export::with_defaults(Format::Tex, Pen::default(), Palette::default())
            .slides(&script, Pen::default())
            .unwrap();
        let slides =
            deck.iter().map(|slide| format!("{}\n{}", slide.title, grid::text(&slide.blocks, Pen::default(), 200)));
        assert_in_order(&moments, &Vec::from_iter(slides), "the deck", &text);
        let readings = readings_of_handout(&script);
        let mut place = 0;
        for seen in &moments {
            // Paper cannot take a caption away.
            let agrees = |[term, translation, caption]: &[String; 3]| {
                squeezed(term).contains(&seen.term)
                    && translation.contains(&format!(" {}:", seen.translation))
                    && (seen.caption.is_empty() || *caption == seen.caption)
            };
            let found = readings[place..].iter().position(agrees);
            place += found.unwrap_or_else(|| panic!("{seen:?}\n{}\n{text}", exported(&script, Format::Text)));
        }
    }
}

#[test]
fn a_hint_about_keys_is_shown_in_the_stepper_and_in_no_export() {
    for sample in crate::presentation::samples::SAMPLES {
        let story = sample.text.lines().filter(|line| line.starts_with("--") && !line.starts_with("-- Keys:"));
        assert!(!String::from_iter(story).to_lowercase().contains("press "), "{}", sample.file);
    }
    let mut stepper = open(crate::presentation::samples::Sample::named("church").unwrap().source());
    stepper.shows("numeral five. Enter takes");
    let script = SessionFile::of(&stepper.app.model.session);
    for format in [Format::Html, Format::Text, Format::Cast] {
        let exported = exported(&script, format);
        assert!(exported.contains("numeral five") && !exported.contains("Enter takes"));
    }
}
