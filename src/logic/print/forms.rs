//! Writing a node as its calculus spells it.
//!
//! A *spelling*, such as `t(u, l)`, is a list of instructions to print: signs (fixed symbols), words, spaces, and holes
//! for the children. A *slot* is the gap between two signs. A line may break at any space. The *firm* spaces of a group
//! all break if the group does not fit on one line, and any other space breaks only where the line is full.

use super::{DECLARATION_KEYWORDS, ExprWriter, OutputSyntax, PrintTask, PrintedNode, Sink, SymbolKind};
use crate::logic::signature::{Fixity, FormSpelling, Hole, HolePosition, PrintInstruction, Spelling};
use crate::logic::syntax::{BinderIndex, Expr, Form, Name, Sort};
use crate::support::source::text::subscript;

/// The space before an argument is firm only if the argument has more nodes than this.
const LARGEST_SHORT_ARGUMENT: usize = 12;
/// The space before a body or a right operand is firm only if that child has more nodes than this.
const LARGEST_SHORT_BODY: usize = 3;

impl<'e, S: Sink> ExprWriter<'_, 'e, S> {
    /// The spelling in which a form is written. A variable has none, and neither has an abbreviation such as a numeral.
    #[inline(always)]
    pub(super) fn spelling_of(&self, form: Form) -> Option<FormSpelling> {
        let production = self.production(form)?;
        let spelling =
            if self.style.syntax == OutputSyntax::Paper { &production.paper_spelling } else { production.canonical() };
        Some(FormSpelling { production, spelling })
    }

    /// Writes a node without its ascriptions, and without the parentheses that its parent may need around it.
    pub(super) fn write_bare(&mut self, node: PrintedNode<'e>) {
        let symbol = if node.sort == Sort::Type { SymbolKind::Type } else { SymbolKind::Variable };
        match node.expr.form() {
            // An image is a translated term. Its abbreviations are `s(G)`, `[t; G]` and `x̄`.
            _ if self.is_image_abbreviation(node.expr) => self.write_image_abbreviation(node),
            // A name such as `def` at the very start of the text would be parsed as a keyword.
            form @ (Form::Bound(_) | Form::Free(_) | Form::DefinitionName(_))
                if self.is_at_start && DECLARATION_KEYWORDS.contains(&self.name_of(form)) =>
            {
                self.write_between(node, ["(", ")"], |this| this.write_bare(node));
            }
            form @ (Form::Bound(_) | Form::Free(_) | Form::Unknown { .. } | Form::Eigenvariable(_)) => {
                self.put(node, symbol, self.name_of(form))
            }
            Form::Elided(name) if name.is_empty() => {
                self.put(node, SymbolKind::Ellipsis, self.paper_or_ascii("…", "..."))
            }
            Form::Elided(name) => self.put(node, SymbolKind::Placeholder, name.as_str()),
            Form::Goal(0) => self.put(node, SymbolKind::Placeholder, "?"),
            Form::Goal(number) => {
                let [paper, ascii] =
                    [subscript(number as usize), number.to_string()].map(|digits| Name::from(format!("?{digits}")));
                self.put(node, SymbolKind::Placeholder, self.paper_or_ascii(paper.as_str(), ascii.as_str()))
            }
            Form::DefinitionName(name) => self.put(node, SymbolKind::Defined, name.as_str()),
            Form::Numeral(n) => {
                let text = format!("{}{n}{}", self.paper_or_ascii("⌜", "'"), self.paper_or_ascii("⌝", ""));
                self.put(node, SymbolKind::Numeral(n), Name::from(&text).as_str())
            }
            Form::Prop => self.put(node, SymbolKind::Domain, "Prop"),
            // The next two forms are translations that a view shows before they are computed: `(T : G, K)` and `t̄`.
            Form::PendingColon => self.write_colon_notation(node),
            Form::PendingImage => self.write_pending_image(node),
            _ if self.is_written_as_negation(node.expr) => self.write_negation(node),
            _ if self.is_bracketed_list(node.expr) => self.write_bracketed_list(node),
            form => match self.spelling_of(form) {
                Some(form_spelling) if form_spelling.spelling.allows_several_names => {
                    self.write_binders(node, form_spelling)
                }
                Some(form_spelling) => self.write_form(node, form_spelling),
                None => self.put(node, SymbolKind::Ellipsis, self.paper_or_ascii("…", "...")),
            },
        }
    }

    /// Writes a node by going through the instructions of its spelling.
    fn write_form(&mut self, node: PrintedNode<'e>, form_spelling @ FormSpelling { spelling, .. }: FormSpelling) {
        // A node gets no group of its own if it continues its parent's chain, as `b :: l` does in `a :: b :: l`. Nor
        // does an atom with at most one child, such as `{c}`.
        let has_group =
            !node.surroundings.continues_chain && (spelling.fixity != Fixity::Atom || node.expr.children().len() > 1);
        // In `t(u, l)(v, m)`, each pair of brackets is a group of its own. So a break between the pairs does not force
        // breaks inside them.
        let has_inner_group = spelling.fixity == Fixity::Application && spelling.slots.len() > 1;
        if has_group {
            self.schedule(PrintTask::Open);
        }
        for (index, instruction) in spelling.instructions.iter().enumerate() {
            match *instruction {
                PrintInstruction::Signs(signs) => self.write_signs(node, form_spelling, signs),
                PrintInstruction::Word(word) => self.write_word(node, word),
                PrintInstruction::Space => {
                    // A sink without tags only collects text, so firmness is not computed for it.
                    self.space(node, S::HAS_TAGS && self.is_firm(node.expr, form_spelling, index))
                }
                PrintInstruction::Hole(Hole::Binder(binder), _) => {
                    self.write_bound_variable(node, binder, spelling.instructions.get(index + 1))
                }
                PrintInstruction::Hole(Hole::Part(child_index), hole_position) => {
                    self.write_child(node, form_spelling, child_index, hole_position)
                }
            }
            if has_inner_group && index == 0 {
                self.schedule(PrintTask::Open);
            }
        }
        if has_inner_group {
            self.schedule(PrintTask::Close);
        }
        if has_group {
            self.schedule(PrintTask::Close);
        }
    }

    /// Writes some symbols of a form. They are tagged as a type in a constant such as `⊥`, and as a binder in a form
    /// such as `(x) c`.
    fn write_signs(&mut self, node: PrintedNode<'e>, FormSpelling { production, .. }: FormSpelling, signs: Name) {
        let form = production.form;
        let binds_variable = !form.binder_names().is_empty();
        match form {
            Form::Arrow if self.style.horseshoe && signs == " →" => self.sign(node, " ⊃"),
            _ if node.sort == Sort::Type && form.arity() == 0 => self.put(node, SymbolKind::Type, signs.as_str()),
            _ if form.arity() == 1 && binds_variable => self.put(node, SymbolKind::Binder, signs.as_str()),
            _ => self.sign(node, signs.as_str()),
        }
    }

    fn write_word(&mut self, node: PrintedNode<'e>, word: Name) {
        let symbol = match node.expr.form() {
            Form::Bot => SymbolKind::Type,
            Form::Declared(_) => SymbolKind::Keyword,
            _ => SymbolKind::Binder,
        };
        self.put(node, symbol, word.as_str());
    }

    /// Whether the space at this index among the instructions is firm.
    fn is_firm(&self, expr: &Expr, FormSpelling { production, spelling }: FormSpelling, index: usize) -> bool {
        let is_after_word = matches!(spelling.instructions[..index].last(), Some(PrintInstruction::Word(_)));
        let next_instruction = spelling.instructions.get(index + 1);
        let Some(&PrintInstruction::Hole(Hole::Part(child_index), hole_position)) = next_instruction else {
            // No child comes directly after the space. An example is the space before `then` in `if t then u else v`.
            // Such a space is firm only in a form that has slots and is not a type, and never just after a keyword.
            return !is_after_word && !spelling.slots.is_empty() && production.sort() != Sort::Type;
        };
        let child_size = expr.children()[child_index].size();
        let binds_variable = !expr.binder_names().is_empty();
        match (spelling.fixity, hole_position) {
            // In `<t, u>`, the line may break before each child but the first. A child stays with a keyword before it.
            (_, HolePosition::Slot) => {
                let is_earlier_child = |hole: &Hole| matches!(hole, Hole::Part(other) if *other < child_index);
                !is_after_word && spelling.slots.iter().flatten().any(is_earlier_child)
            }
            // In a cut `t l`, the co-term stays on the line of `t` if `t` is a single name.
            (Fixity::Application, _) if production.sort_of_part(child_index) == Sort::CoTerm => expr.body().size() > 1,
            (Fixity::Application | Fixity::Prefix, _) => child_size > LARGEST_SHORT_ARGUMENT,
            (Fixity::Operator(_), _) if production.sort() == Sort::Type => false,
            // The child is the body of a binder, or the right operand of an operator.
            _ => child_size > LARGEST_SHORT_BODY && (!is_after_word || binds_variable),
        }
    }

    /// The annotation to write on a binder's variable, if any. A `∀` shows a kind other than `Prop` in every style.
    fn binder_annotation(&self, binder: &'e Expr) -> Option<&'e Expr> {
        match binder.form() {
            Form::Forall(_) => binder.explicit_domain(),
            _ => binder.binder_annotation().filter(|_| self.style.annotated),
        }
    }

    /// Writes a variable where the node binds it. An annotated variable needs parentheses unless a `.` or a `)`
    /// follows.
    fn write_bound_variable(&mut self, node: PrintedNode<'e>, binder: BinderIndex, next: Option<&PrintInstruction>) {
        let form = node.expr.form();
        let symbol = if form.sort_of_binder(binder) == Sort::Type { SymbolKind::Type } else { SymbolKind::Variable };
        let name = node.expr.binder_names()[binder].as_str();
        let Some(ty) = self.binder_annotation(node.expr) else { return self.put(node, symbol, name) };
        let annotated = |this: &mut Self| {
            this.put(node, symbol, name);
            this.write_annotation(node, ty);
        };
        match next {
            Some(PrintInstruction::Signs(signs)) if *signs == "." || *signs == ")" => annotated(self),
            _ => self.write_between(node, ["(", ")"], annotated),
        }
    }

    /// Writes nested binders under one sign, as in `λx y z. t`.
    fn write_binders(
        &mut self,
        mut node: PrintedNode<'e>,
        form_spelling @ FormSpelling { spelling, .. }: FormSpelling,
    ) {
        let Spelling { instructions, .. } = spelling;
        let name_index =
            instructions.iter().position(|instruction| matches!(instruction, PrintInstruction::Hole(..))).unwrap_or(0);
        self.schedule(PrintTask::Open);
        let mut outer_binder_count = 0;
        for (index, instruction) in instructions.iter().enumerate() {
            match *instruction {
                PrintInstruction::Signs(signs) => self.put(node, SymbolKind::Binder, signs.as_str()),
                PrintInstruction::Word(word) => self.write_word(node, word),
                PrintInstruction::Space => {
                    self.space(node, index > name_index && node.expr.body().size() > LARGEST_SHORT_BODY)
                }
                PrintInstruction::Hole(Hole::Part(child_index), hole_position) => {
                    self.write_child(node, form_spelling, child_index, hole_position)
                }
                PrintInstruction::Hole(Hole::Binder(binder), _) => {
                    self.write_bound_variable(node, binder, instructions.get(index + 1));
                    // `node` moves down to the innermost of the merged binders, so the remaining instructions write its
                    // body.
                    while self.merges_with_body(node) {
                        self.schedule(PrintTask::Bind(node.expr.binder_name()));
                        self.space(node, false);
                        node = PrintedNode { surroundings: node.surroundings, ..self.child(node, 0) };
                        self.write_bound_variable(node, binder, None);
                        outer_binder_count += 1;
                    }
                }
            }
        }
        self.schedule(PrintTask::Close);
        if outer_binder_count > 0 {
            self.schedule(PrintTask::Unbind(outer_binder_count));
        }
    }

    /// Whether the body of a binder is another binder of the same kind, so that `λx. λy. t` can be written `λx y. t`.
    fn merges_with_body(&self, node: PrintedNode<'e>) -> bool {
        let body = node.expr.body();
        self.abbreviates()
            && node.expr.form().eq_ignoring_names(body.form())
            && self.binder_annotation(node.expr).is_none()
            && self.binder_annotation(body).is_none()
            && (!self.style.annotated || body.ascriptions().is_empty())
            && !self.is_image_abbreviation(body)
    }
}
