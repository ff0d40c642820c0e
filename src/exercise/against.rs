//! Holding an answer to the question that the sheet asked.

use super::mark::{Finding, Verdict, read_exercises, read_some_exercises};
use super::mistake::{Kind, Mistake};
use crate::notation::{Definition, Document, Exercise, ReadOptions, Task};
use crate::source::{Diagnostic, PRELUDE, Source, imports};
use crate::syntax::Name;
use rustc_hash::FxHashSet;

pub struct Sheet {
    source: &'static Source,
    options: ReadOptions,
    document: Document,
}

/// What a name stands for at an exercise.
fn meaning<'a>(document: &'a Document, exercise: &Exercise, name: Name) -> Option<&'a Definition> {
    document.definitions[..exercise.declared].iter().rfind(|definition| definition.name == name)
}

/// A `conf` that the sheet ends in a term, after a `?`, must come to that term.
pub fn short_of_goal(set: &Exercise, answer: &Exercise) -> Option<Finding> {
    let (Task::Chain(set), Task::Chain(answer)) = (&set.task, &answer.task) else { return None };
    let goal = set.last().filter(|_| !set.must_end_normal && set.links.iter().any(|link| link.line.is_none()))?;
    let last = answer.last().filter(|last| last.term != goal.term)?;
    let mistake = Mistake::new(Kind::Unanswered, "the steps are right, but the sheet's chain ends in another term");
    Some(Finding { verdict: Verdict::Unfinished, ..Finding::invalid(last.span.start, mistake) })
}

impl Sheet {
    pub fn read(source: &'static Source, options: ReadOptions) -> Result<Sheet, Diagnostic> {
        Ok(Sheet { source, options, document: read_some_exercises(source, options)? })
    }

    pub(super) fn exercises(&self) -> &[Exercise] {
        &self.document.exercises
    }

    /// In the sheet's calculus and with the sheet's files, so that an answer opens none of its own.
    pub(super) fn read_answers(&self, source: &Source) -> Result<Document, Diagnostic> {
        let own = imports(&self.source.text);
        let is_allowed =
            |file: &str| own.iter().any(|(_, own)| *own == file) || file == PRELUDE && self.options.prelude;
        if let Some((span, _)) = imports(&source.text).into_iter().find(|(_, file)| !is_allowed(file)) {
            return Err(Diagnostic::at(span, "the sheet does not import this, so an answer may not"));
        }
        let source = Source { name: self.source.name.clone(), text: source.text.clone() };
        let options = ReadOptions { calculus: Some(self.document.calculus), ..self.options };
        let alone = read_exercises(&source, options);
        // A file of answers alone takes the sheet's declarations.
        let is_bare = alone.as_ref().map_or(true, |document| document.definitions.is_empty());
        let under_sheet = (is_bare && !self.document.definitions.is_empty())
            .then(|| read_exercises(&source, ReadOptions { sheet: Some(self.source), ..options }).ok());
        under_sheet.flatten().map_or(alone, Ok).or_else(|error| {
            let elsewhere = read_exercises(&source, ReadOptions { calculus: None, ..options }).ok();
            elsewhere
                .filter(|document| document.named_calculus.is_some_and(|named| named != self.document.calculus))
                .ok_or(error)
        })
    }

    /// The first thing that the answer has changed in the question.
    pub(super) fn change(
        &self,
        set: &Exercise,
        source: &Source,
        document: &Document,
        answer: &Exercise,
    ) -> Option<Finding> {
        let calculus = self.document.calculus;
        let what = match (&set.task, &answer.task) {
            _ if document.named_calculus.is_some_and(|named| named != calculus) => {
                format!("the calculus, which is {}", calculus.id)
            }
            _ if let Some(name) = self.changed_name(set, source, document, answer) => {
                format!("what `{name}` is declared to be")
            }
            (Task::Chain(set), Task::Chain(answer)) if set.must_end_normal == answer.must_end_normal => {
                (set.first.term != answer.first.term).then(|| "the first term".to_owned())?
            }
            (Task::Proof { goal: set }, Task::Proof { goal }) => (set != goal).then(|| "the goal".to_owned())?,
            _ => "the kind of exercise".to_owned(),
        };
        Some(Finding::invalid(
            answer.span.start,
            Mistake::new(Kind::Changed, format!("the answer has changed {what}; that is the sheet's to say")),
        ))
    }

    /// A name that the answer uses, and declares otherwise than the sheet does. It may add definitions, but a proof no
    /// assumption.
    fn changed_name(&self, set: &Exercise, source: &Source, document: &Document, answer: &Exercise) -> Option<Name> {
        let text = source.text.get(answer.span.end..answer.end).unwrap_or_default();
        let words: FxHashSet<&str> =
            text.split(|c: char| !c.is_alphanumeric() && !"_'#".contains(c) || c == 'λ').collect();
        let is_changed = |name: &Name| match (meaning(&self.document, set, *name), meaning(document, answer, *name)) {
            (Some(set), Some(own)) => (&set.value, &set.assumed) != (&own.value, &own.assumed),
            (None, Some(own)) => own.assumed.is_some() && matches!(set.task, Task::Proof { .. }),
            (_, None) => false,
        };
        let declared = self.document.definitions.iter().map(|definition| definition.name);
        let assumptions = answer.item.map(|item| &document.items[item].problem.assumptions);
        let mut assumed: Vec<Name> = assumptions.iter().flat_map(|own| own.types.keys()).copied().collect();
        assumed.sort();
        declared.filter(|name| words.contains(name.as_str())).chain(assumed).find(is_changed)
    }
}
