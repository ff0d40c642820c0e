//! A term as a page: its reducts, each with its towers and a link from each redex.

use super::{button, page, span};
use crate::document::{Column, Excerpt, Line, Marking, Notation, Palette, Skyline, Step, Target, sentence};
use crate::export::math::TALLEST;
use crate::export::svg::escaped;
use crate::export::{Export, Unexportable};
use crate::rewrite::{Redex, Rules};
use crate::session::{Patience, Session};
use crate::source::text::counted;
use crate::syntax::{Expr, Path, Sort};
use crate::translate::{Tower, Translator, Units};
use rustc_hash::FxHashMap;

const MOST_REDUCTS: usize = 400;
const LARGEST_REDUCT: usize = 1_000;
/// The columns of a redex in the list.
const QUOTED: usize = 36;

/// The terms of a page, numbered as they are found.
#[derive(Default)]
struct Reducts {
    terms: Vec<Expr>,
    numbers: FxHashMap<Expr, usize>,
}

impl Reducts {
    /// False if it is there already, or does not fit.
    fn add(&mut self, term: Expr) -> bool {
        let is_new =
            self.terms.len() < MOST_REDUCTS && term.size() <= LARGEST_REDUCT && !self.numbers.contains_key(&term);
        if is_new {
            self.numbers.insert(term.clone(), self.terms.len());
            self.terms.push(term);
        }
        is_new
    }

    /// Each that is added comes with its leftmost reduction, so that a reader who turns off still gets to an end.
    fn of(rules: Rules, root: &Expr) -> Reducts {
        let mut reducts = Reducts::default();
        let follow = |reducts: &mut Reducts, term: Expr| {
            let way = std::iter::successors(Some(term), |term| Some(rules.nth(term, 0)?.contract(term)));
            way.take(MOST_REDUCTS / 2).all(|term| reducts.add(term));
        };
        follow(&mut reducts, root.clone());
        for number in 0..MOST_REDUCTS {
            let Some(term) = reducts.terms.get(number).cloned().filter(|_| reducts.terms.len() < MOST_REDUCTS) else {
                break;
            };
            rules.redexes(&term).for_each(|redex| follow(&mut reducts, redex.contract(&term)));
        }
        reducts
    }
}

struct Writer<'a> {
    notation: Notation<'a>,
    rules: Rules,
    /// `None` where the image has no garbage.
    translator: Option<Translator>,
    palette: Palette,
    reducts: Reducts,
}

impl Writer<'_> {
    fn line(&self, line: &Line) -> String {
        line.0.iter().map(|run| span(self.palette.style(run), &escaped(&run.text))).collect()
    }

    fn units(&self, term: &Expr) -> Option<Units> {
        self.translator?.units(term).ok()
    }

    /// A piece of the term over its tower. A click on it means the innermost redex around it.
    fn piece(&self, term: &Expr, redexes: &[Redex], Column { text, towers }: &Column) -> String {
        let extents = redexes.iter().map(|redex| term.extent(&redex.path)).enumerate();
        let around: Vec<String> = extents
            .filter(|(_, extent)| matches!(text.target, Some(Target::Node(position)) if extent.contains(&position)))
            .map(|(number, _)| number.to_string())
            .collect();
        let tower = match towers.first().map_or(0, |tower| tower.height) {
            0 => String::new(),
            height @ ..=TALLEST => format!(" data-tower=\"{}\"", vec!["●"; height as usize].join("&#10;")),
            height => format!(" data-tower=\"{height}\""),
        };
        let html = span(self.palette.style(text), &escaped(&text.text));
        match (around.is_empty(), tower.is_empty()) {
            (true, true) => html,
            (true, false) => format!("<span{tower}>{html}</span>"),
            (false, _) => format!("<span data-in=\"{}\"{tower}>{html}</span>", around.join(" ")),
        }
    }

    fn choice(&self, term: &Expr, redex: &Redex) -> String {
        let (pen, reduct) = (self.notation.pen, redex.contract(term));
        let part = self.notation.brief_part(&term.spot(&redex.path), QUOTED, &|_| Marking::default());
        let (link, note) = match self.reducts.numbers.get(&reduct) {
            Some(number) => (
                format!("data-to=\"{number}\""),
                self.units(&reduct).map(|units| format!("leaves {}", counted(units, "unit"))),
            ),
            None => ("disabled".to_owned(), Some("past this page's limit".to_owned())),
        };
        let told = sentence(&Step::new(self.notation, term, redex), None).text();
        format!(
            "<button type=\"button\" class=\"redex\" {link} title=\"{}\">{} <code>{}</code> <small>{}</small></button>",
            escaped(&told),
            self.line(&pen.arrow(redex.rule.symbol)),
            self.line(&part),
            note.unwrap_or_default()
        )
    }

    fn section(&self, number: usize, term: &Expr) -> String {
        let term = &self.notation.printer().named(term);
        let redexes: Vec<Redex> = self.rules.redexes(term).collect();
        let starts: Vec<usize> = redexes.iter().map(|redex| term.position(&redex.path)).collect();
        let shown = Excerpt { expr: self.notation.whole(term, &starts), root: Path::default(), is_whole: true };
        let towers: Vec<Tower> =
            self.translator.and_then(|translator| translator.towers(term).ok()).unwrap_or_default();
        let skyline = Skyline::new(self.notation, term, &shown, &[&towers], &|_| Marking::default());
        // A line breaks only at a space.
        let words = skyline.0.split_inclusive(|column| column.text.text.ends_with(' '));
        let word = |word: &[Column]| {
            format!(
                "<span class=\"word\">{}</span>",
                word.iter().map(|column| self.piece(term, &redexes, column)).collect::<String>()
            )
        };
        let units = self
            .units(term)
            .map(|units| format!("<strong class=\"units\">{}</strong> of garbage · ", counted(units, "unit")));
        format!(
            "<section{}><p class=\"term\">{}</p><p>{}{}</p>{}</section>\n",
            if number > 0 { " hidden" } else { "" },
            words.map(word).collect::<String>(),
            units.unwrap_or_default(),
            if redexes.is_empty() { "normal form".to_owned() } else { counted(redexes.len(), "redex") },
            redexes.iter().map(|redex| self.choice(term, redex)).collect::<String>()
        )
    }
}

pub fn of_term(export: &Export, session: &Session) -> Result<String, Unexportable> {
    let (scene, notation, rules) = (session.scene(Patience::Waits), session.notation(export.pen), session.rules());
    let reducts = Some(Reducts::of(rules, session.term()))
        .filter(|reducts| !reducts.terms.is_empty())
        .ok_or(Unexportable::TooLargeToClick)?;
    let writer = Writer {
        notation,
        rules,
        translator: session.translator().ok().filter(|_| scene.has_garbage()),
        palette: export.palette,
        reducts,
    };
    let (terms, name) = (&writer.reducts.terms, notation.brief(session.term(), Sort::Term, 60).text());
    let is_whole =
        terms.iter().all(|term| rules.each_step(term, |reduct| writer.reducts.numbers.contains_key(&reduct)));
    let extent = match is_whole {
        true => format!("This page has all {} that it reduces to.", counted(terms.len(), "term")),
        false => format!(
            "This page has {} of its reducts; its limit is {MOST_REDUCTS}, of {LARGEST_REDUCT} nodes each.",
            terms.len()
        ),
    };
    let body = [
        format!("<p class=\"caption\">{}</p>\n", escaped(&session.display.caption)),
        terms.iter().enumerate().map(|(number, term)| writer.section(number, term)).collect(),
        format!(
            "<footer>A term of {}. Click a redex to take its step. {extent}</footer>\n",
            escaped(notation.calculus.name)
        ),
    ];
    let controls =
        [button("back", "Back"), button("next", "Step"), button("start", "Start"), "<output></output>".to_owned()];
    Ok(page(export, &name, &controls.concat(), &body.concat()))
}
