//! Filling one goal with what the user has typed: a rule, a name or a term.

use super::arguments::split;
use super::lemmas::Lemmas;
use super::{Refused, State};
use crate::logic::notation::{Printer, Script, prelude};
use crate::logic::proving::{Goal, Misfit, PartialProof, RuleArgument};
use crate::logic::syntax::build::leaf;
use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::support::source::text::shorten;

/// This character marks the place of the goal while the proof is written out. No source text can contain it.
const PLACE_OF_GOAL: &str = "\u{0}";

/// A goal of an unfinished proof, with all that a text for it may refer to.
pub struct GoalFiller<'a> {
    pub state: &'a State,
    pub lemmas: &'a Lemmas,
    pub proof: &'a PartialProof,
    pub goal: &'a Goal,
    /// Whether the screen shows definitions by their names.
    pub shows_names: bool,
}

impl GoalFiller<'_> {
    /// Fills the goal by going to it from a hypothesis, a lemma or a definition.
    pub fn use_name(&self, name: &str) -> Result<PartialProof, Refused> {
        Ok(self.proof.use_name(self.goal, name, self.value_of(name).as_ref())?)
    }

    /// Fills the goal with the term that a text spells.
    pub fn exact(&self, text: &str) -> Result<PartialProof, Refused> {
        let filling = self.read_in_place(text)?;
        Ok(self.proof.filled(self.goal, &filling).ok_or_else(|| self.proof.clash(self.goal, &filling))?)
    }

    /// A free name in a proof must be a hypothesis, or the proof could prove anything. Only a type may have any name.
    fn is_known(&self, name: Name) -> bool {
        self.goal.hypothesis(&name).is_some()
            || self.state.calculus.has_quantifiers() && name.starts_with(char::is_uppercase)
    }

    fn read(&self, text: &str) -> Result<Expr, Refused> {
        self.state.read_term(text, self.shows_names).map_err(|error| Refused::Unreadable(error.message))
    }

    /// Reads a text in the place of the goal, so that the result has the goal's sort, and can use the variables in
    /// scope there and the source's definitions.
    fn read_in_place(&self, text: &str) -> Result<Expr, Refused> {
        let GoalFiller { proof, goal, .. } = *self;
        let whole = proof.problem().expr.replace(&goal.path, leaf(Form::Hole(PLACE_OF_GOAL.into())));
        let around = Printer::new(proof.calculus, Script::Ascii).text(&whole);
        // A single name gets no parentheses, because `(x)` would start a selection.
        let enclosed = if text.chars().all(char::is_alphanumeric) { text.to_owned() } else { format!("({text})") };
        let read = self.read(&around.replace(PLACE_OF_GOAL, &enclosed))?;
        let part = read.at(&goal.path).filter(|part| whole.replace(&goal.path, Expr::clone(part)) == read);
        let part =
            part.ok_or_else(|| Refused::Unreadable(format!("`{}` is no {}", shorten(text, 30), goal.sort.noun())))?;
        let lemma = |name: Name| {
            self.lemmas
                .usable_in(self.state.calculus)
                .rfind(|(lemma_name, _)| *lemma_name == name && goal.hypothesis(&name).is_none())
        };
        let part = part.rewrite(|part, _| if let Form::Free(name) = part.form() { Some(lemma(name)?.1) } else { None });
        match part.free_variables().into_iter().find(|name| !self.is_known(*name)) {
            Some(name) => Err(Misfit::NoSuchName(name.to_string()).into()),
            None => Ok(part),
        }
    }

    fn read_formula(&self, text: &str) -> Result<Expr, Refused> {
        let ascribed = self.read(&format!("(? : {text})"))?;
        ascribed.ascriptions().first().cloned().ok_or_else(|| Refused::Unreadable("write a formula".to_owned()))
    }

    pub fn apply_rule(&self, text: &str) -> Result<PartialProof, Refused> {
        let GoalFiller { proof, goal, .. } = *self;
        let (rule, rest) = split(text);
        let argument = match rest {
            "" => None,
            _ if proof.takes_formula(goal, rule)? => Some(RuleArgument::Formula(self.read_formula(rest)?)),
            _ => Some(RuleArgument::Name(self.state.read_name(rest)?)),
        };
        Ok(proof.apply(goal, rule, argument.as_ref())?)
    }

    /// The value of a lemma or of a definition.
    fn value_of(&self, name: &str) -> Option<Expr> {
        let input = &self.state.input;
        let declared = &input.document.definitions[..input.item().declared];
        let of_prelude = if input.opening.options.prelude { prelude::definitions(self.state.calculus) } else { &[] };
        let mut all = of_prelude.iter().chain(declared).filter(|_| self.state.is_of_input);
        let defined =
            || all.rfind(|definition| definition.name == name && definition.sort == Sort::Term)?.value.clone();
        self.lemmas
            .usable_in(self.state.calculus)
            .rfind(|(lemma_name, _)| *lemma_name == name)
            .map(|(_, value)| value)
            .or_else(defined)
    }
}
