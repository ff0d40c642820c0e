//! What a page says, before any format has had its say: a term, a trace, a derivation, an image or a witness.

use super::What;
use crate::notation::text::counted;
use crate::notation::{Printer, Tag, explain};
use crate::session::{Command, DerivationView, ImageView, Refused, Session, Via};
use crate::syntax::{Expr, Path, Sort};
use crate::typing::Typing;
use crate::view::{
    Emphasis, Line, Pen, ProofTree, Sequents, Tone, Wording, cut_premises, extent, ledger_text, outline_rows,
    with_names,
};

/// Nodes or inferences on one sheet. More would be thousands of pages.
const LARGEST: usize = 500_000;
/// Columns for a row's label and its aside.
const MARGINS: usize = 22;

/// An inference and those above it.
pub struct Proof {
    pub rule: Line,
    pub conclusion: Line,
    pub premises: Vec<Proof>,
    /// The number of the tree that has its premises.
    pub continued: Option<usize>,
}

pub enum Block {
    Words(String),
    /// Mathematics over some lines, with a label before it and a remark after.
    Row {
        label: Line,
        lines: Vec<Line>,
        aside: String,
    },
    Tree {
        number: usize,
        proof: Proof,
        drawn: Vec<Line>,
    },
}

pub struct Sheet(pub Vec<Block>);

struct Writer<'a> {
    session: &'a Session,
    pen: Pen,
    columns: usize,
    blocks: Vec<Block>,
    size: usize,
}

pub fn of(session: &Session, pen: Pen, what: What, columns: usize) -> Result<Sheet, Refused> {
    let mut writer = Writer { session, pen, columns, blocks: Vec::new(), size: 0 };
    if what != What::Trace
        && session.log.iter().any(
            |command| matches!(command, Command::Say(said) if !said.is_empty() && *said == session.display.caption),
        )
    {
        writer.blocks.push(Block::Words(session.display.caption.clone()));
    }
    match what {
        What::Term => writer.term(&session.named().expr, Line::default(), None, String::new())?,
        What::Derivation => writer.derivation()?,
        What::Image => writer.image()?,
        What::Witness => writer.witness()?,
        What::Trace | What::Screen => writer.trace()?,
    }
    Ok(Sheet(writer.blocks))
}

fn ready<T>(found: Option<&Result<T, String>>) -> Result<&T, Refused> {
    found.ok_or("it is still being worked on")?.as_ref().map_err(Clone::clone)
}

impl Writer<'_> {
    fn spend(&mut self, size: usize) -> Result<(), Refused> {
        self.size = self.size.saturating_add(size);
        if self.size > LARGEST {
            Err("this is past the limit of 500,000 nodes on a page; the other commands write larger things as text"
                .to_owned())
        } else {
            Ok(())
        }
    }

    fn row(
        &mut self,
        printer: Printer,
        expr: &Expr,
        label: Line,
        marked: Option<&Path>,
        aside: String,
    ) -> Result<(), Refused> {
        self.spend(expr.size())?;
        let marked = marked.map_or(0..0, |path| extent(expr, path));
        let emphasis = |tag: &Tag| if tag.meets(&marked) { Emphasis::Chosen } else { Emphasis::None };
        let lines =
            self.pen.block(printer, expr, Sort::Term, [self.columns.saturating_sub(MARGINS).max(20), 3], &emphasis);
        self.blocks.push(Block::Row { label, lines, aside });
        Ok(())
    }

    fn term(&mut self, term: &Expr, label: Line, marked: Option<&Path>, aside: String) -> Result<(), Refused> {
        let is_named = self.session.display.shows_names && term.size() <= LARGEST;
        let term = if is_named { with_names(self.session, term, marked) } else { term.clone() };
        self.row(self.pen.printer(self.session.state().calculus), &term, label, marked, aside)
    }

    fn arrow(&self, rule: &str) -> Line {
        self.pen.say("→", Tone::Sign) + self.pen.say(rule, Tone::Rule)
    }

    fn trace(&mut self) -> Result<(), Refused> {
        let (session, history) = (self.session, &self.session.history);
        let mut states: Vec<_> = history.lineage(session.current).collect();
        states.reverse();
        for (i, &id) in states.iter().enumerate() {
            let label = match &history[id].via {
                Via::Start(_) => Line::default(),
                Via::Step(redex) => self.arrow(redex.rule.symbol),
                Via::Leap(_) => self.arrow("*"),
            };
            let next = states.get(i + 1).and_then(|&next| history[next].last_path());
            let units = session
                .measure(id)
                .ok()
                .filter(|_| session.settings.translation.has_garbage)
                .map(|(_, units)| counted(units, "unit"));
            self.term(&history[id].problem.expr, label, next, units.unwrap_or_default())?;
            self.blocks.extend(history[id].said.iter().cloned().map(Block::Words));
        }
        Ok(())
    }

    fn derivation(&mut self) -> Result<(), Refused> {
        let (session, view) = (self.session, self.session.display.derivation);
        let typing = ready(session.typing())?;
        let wording = if view == DerivationView::Formulas { Wording::Formulas } else { Wording::Terms };
        let sequents =
            Sequents { wording, names: session.names(), ..Sequents::new(self.pen, session.state().calculus, typing) };
        match (view, &session.chosen) {
            (DerivationView::Cut, Some(redex)) if typing.failure.is_none() => {
                self.around(sequents, typing, &redex.path)?;
                self.blocks.push(Block::Row {
                    label: self.arrow(redex.rule.symbol),
                    lines: vec![Line::default()],
                    aside: String::new(),
                });
                self.around(sequents, ready(session.typing_after())?, &redex.path)
            }
            (DerivationView::Outline, _) => {
                self.legend(sequents);
                for (id, depth) in outline_rows(typing, &[]) {
                    self.spend(20)?;
                    let indent = (2 * depth).min(self.columns / 3);
                    let lines = vec![
                        Line::blank(indent) + sequents.line(id, self.columns.saturating_sub(MARGINS + indent).max(20)),
                    ];
                    self.blocks.push(Block::Row {
                        label: Line::default(),
                        lines,
                        aside: typing.derivation[id].rule.unwrap_or_default().to_owned(),
                    });
                }
                Ok(())
            }
            _ => {
                self.legend(sequents);
                self.trees(sequents, 0)
            }
        }
    }

    /// The sub-derivation at a path, with its cut formula marked.
    fn around(&mut self, sequents: Sequents, typing: &Typing, path: &Path) -> Result<(), Refused> {
        let position = typing.problem.expr.position(path);
        let cut = typing.derivation.at(position).map(|root| cut_premises(typing, root)).unwrap_or_default();
        self.trees(Sequents { typing, cut: &cut, wording: Wording::FormulasAbove(position), ..sequents }, position)
    }

    fn legend(&mut self, sequents: Sequents) {
        let typing = sequents.typing;
        self.blocks.extend(
            typing.failure.iter().map(|failure| {
                Block::Words(explain(self.pen.printer(sequents.calculus), &typing.problem.expr, failure))
            }),
        );
        let legend = sequents.legend(400);
        if legend.width() > 0 && sequents.wording == Wording::Terms {
            self.blocks.push(Block::Row {
                label: Line::default(),
                lines: legend.wrapped(self.columns.saturating_sub(MARGINS).max(20)),
                aside: String::new(),
            });
        }
    }

    fn trees(&mut self, sequents: Sequents, position: usize) -> Result<(), Refused> {
        fn proof(tree: &ProofTree, index: usize) -> Proof {
            let branch = &tree.branches[index];
            let premises = branch.premises.iter().map(|&premise| proof(tree, premise)).collect();
            Proof { rule: tree.rule(branch), conclusion: branch.sequent.clone(), premises, continued: branch.continued }
        }
        for (number, tree) in ProofTree::all(sequents, position, [self.columns, 40]).enumerate() {
            self.spend(20 * tree.branches.len())?;
            self.blocks.push(Block::Tree { number, proof: proof(&tree, 0), drawn: tree.draw(&(0..0), None) });
        }
        Ok(())
    }

    fn image_printer(&self) -> Result<Printer, Refused> {
        let translator = self.session.translator().map_err(|refusal| refusal.to_string())?;
        Ok(Printer { compact: self.session.display.image != ImageView::Raw, ..self.pen.printer(translator.via()) })
    }

    fn image(&mut self) -> Result<(), Refused> {
        let (session, words) = (self.session, |refusal: crate::translate::Refusal| refusal.to_string());
        let (translator, (nodes, _)) =
            (session.translator().map_err(words)?, session.measure(session.current).map_err(words)?);
        self.spend(nodes / 2)?;
        let image = match (session.display.image, &session.inside) {
            (ImageView::Typing, _) => {
                let sequents = Sequents::new(self.pen, translator.target(), ready(session.image_typing())?);
                self.legend(sequents);
                return self.trees(sequents, 0);
            }
            (_, Some(inside)) => inside.image.clone(),
            (ImageView::Colon, _) => {
                translator.unfolded(&session.named().expr, session.display.clauses.get()).map_err(words)?
            }
            _ => translator.image(&session.named().expr).map_err(words)?,
        };
        self.row(self.image_printer()?, &image, Line::default(), None, counted(session.units().unwrap_or(0), "unit"))
    }

    fn witness(&mut self) -> Result<(), Refused> {
        let (session, printer) = (self.session, self.image_printer()?);
        let (Some(redex), Some(reduct)) = (&session.chosen, session.reduct()) else {
            return Err("a normal form has no step, and so no witness".to_owned());
        };
        let simulation = ready(session.simulation())?;
        self.term(session.term(), Line::default(), Some(&redex.path), String::new())?;
        self.term(reduct, self.arrow(redex.rule.symbol), None, String::new())?;
        let (name, verdict, steps) = (session.settings.translation.name, simulation.verdict, &simulation.steps);
        let ledger = if session.settings.translation.has_garbage {
            format!("; units: {}", ledger_text(simulation.units[0], simulation.ledger(steps.len())))
        } else {
            String::new()
        };
        if !verdict.is_simulated() {
            self.blocks.push(Block::Words(format!(
                "Under {name} the verdict is: {}. The two images part where they are marked.",
                verdict.id()
            )));
            return simulation.images.iter().try_for_each(|image| {
                self.row(printer, image, Line::default(), Some(&simulation.parting()), String::new())
            });
        }
        self.blocks.push(Block::Words(format!(
            "Under {name} this step is {}, with {}{ledger}.",
            verdict.id(),
            counted(steps.len(), "β-step")
        )));
        let mut image = simulation.images[0].clone();
        self.row(printer, &image, Line::default(), steps.first().map(|step| &step.redex.path), String::new())?;
        for (i, step) in steps.iter().enumerate() {
            image = step.redex.contract(&image);
            self.row(
                printer,
                &image,
                self.arrow(step.redex.rule.symbol),
                steps.get(i + 1).map(|next| &next.redex.path),
                step.kind.id().to_owned(),
            )?;
        }
        Ok(())
    }
}

impl Sheet {
    /// The sheet on a grid, with a line under each marked part.
    pub fn lines(&self, pen: Pen) -> Vec<Line> {
        let rows = || {
            self.0.iter().filter_map(|block| {
                if let Block::Row { label, lines, .. } = block { Some((label, lines)) } else { None }
            })
        };
        let gutter = rows().map(|(label, _)| label.width() + usize::from(label.width() > 0)).max().unwrap_or(0);
        let right = gutter + rows().flat_map(|(_, lines)| lines).map(Line::width).max().unwrap_or(0) + 2;
        let mut all = Vec::new();
        for block in &self.0 {
            match block {
                Block::Words(words) => all.extend(pen.plain(words).wrapped(right.max(60))),
                Block::Row { label, lines, aside } => {
                    for (i, line) in lines.iter().enumerate() {
                        let line = if i == 0 { label.clone() } else { Line::default() }.padded(gutter) + line.clone();
                        let line = if i == 0 && !aside.is_empty() { line.padded(right) + pen.dim(aside) } else { line };
                        let mut marked: Vec<Line> =
                            line.underlined(Emphasis::Chosen, pen.pick("─", "-"), Tone::Rule).collect();
                        marked[0] = std::mem::take(&mut marked[0]).emphasised(Emphasis::None);
                        all.extend(marked);
                    }
                }
                Block::Tree { number, drawn, .. } => {
                    all.extend((!all.is_empty()).then(Line::default));
                    all.extend((*number > 0).then(|| pen.dim(format!("({number})"))));
                    // Plain text has no reversal, so a line under the cut formula says which it is.
                    all.extend(
                        drawn.iter().flat_map(|line| line.clone().underlined(Emphasis::Doomed, "^", Tone::Garbage)),
                    );
                }
            }
        }
        all
    }
}
