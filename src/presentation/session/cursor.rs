//! Moves the cursor that the stepper's four panes share, scrolls the panes, and folds subterms.
//!
//! The cursor is on a *part*, that is, a subexpression of the current term. It usually rests on the *chosen* redex,
//! which the next step contracts. A *fold* is a part that the user has collapsed. In an unfinished proof, the same keys
//! move among the *goals*, which are the `?`s of the term.

use super::{CommandError, Compared, ImageView, List, Pane, Session, State};
use crate::logic::rewrite::RedexName;
use crate::logic::syntax::{ChildIndex, Expr, Path, Sort};

impl State {
    /// Returns the part that comes `offset` places after `from` in pre-order, or before it if `offset` is negative. It
    /// stops at the first or the last part, and moves by at most 100 places.
    pub(super) fn part_after(&self, from: Path, offset: isize) -> Path {
        (0..offset.unsigned_abs().min(100)).fold(from, |path, _| self.adjacent_part(&path, offset > 0).unwrap_or(path))
    }

    /// The cursor cannot enter a fold or a type. This finds the outermost fold around `path`, or else the outermost
    /// type around it. Returns the path of that part, and whether the part is a fold.
    fn hiding_part(&self, path: &[ChildIndex]) -> Option<(Path, bool)> {
        let enters_type =
            |(parent, child): (&Expr, usize)| self.calculus.sort_of_child(parent.form(), child) == Sort::Type;
        let type_depth = self.term().ancestors(path).position(enters_type).map(|parent_depth| parent_depth + 1);
        let enclosing_folds = self.folds.iter().filter(|fold| path.starts_with(fold) && fold.len() < path.len());
        let fold_depth = enclosing_folds.map(|fold| fold.len()).min();
        fold_depth.or(type_depth).map(|depth| (Path(path[..depth].to_vec()), fold_depth.is_some()))
    }

    /// Returns the next or the previous part in pre-order. It skips types, and the inside of folds.
    fn adjacent_part(&self, path: &[ChildIndex], is_next: bool) -> Option<Path> {
        let term = self.term();
        let mut position = term.position(path);
        loop {
            position = if is_next { position + 1 } else { position.checked_sub(1)? };
            let path = term.path_to(position)?;
            match self.hiding_part(&path) {
                None => return Some(path),
                // A move backwards into a fold stops on the fold itself.
                Some((fold, true)) if !is_next => return Some(fold),
                // Otherwise the loop goes on from the far end of the hidden part: its last node, or its first.
                Some((hidden, _)) => {
                    position = term.position(&hidden) + if is_next { term.at(&hidden)?.size() - 1 } else { 0 }
                }
            }
        }
    }
}

impl Session {
    /// Returns the path of the cursor. That is the chosen redex, unless the user has moved the cursor elsewhere.
    pub fn cursor(&self) -> Path {
        self.cursor.clone().or_else(|| self.chosen_redex.as_ref().map(|redex| redex.path.clone())).unwrap_or_default()
    }

    /// The cursor, if it is on something other than the chosen redex.
    pub fn cursor_off_redex(&self) -> Option<&Path> {
        self.cursor.as_ref()
    }

    /// The row of the chosen redex in the list of redexes.
    pub fn chosen_row(&self) -> usize {
        self.chosen_redex.as_ref().map_or(0, |redex| self.rules().redex_count_before(self.term(), redex))
    }

    /// Puts the cursor at a place. If there is a redex there, it becomes the chosen one.
    pub(super) fn choose(&mut self, redex_name @ RedexName { path, rule, .. }: &RedexName) -> Result<(), CommandError> {
        self.term().at(path).ok_or_else(|| CommandError::NoPart(path.clone()))?;
        if self.unfinished().is_some() {
            self.cursor = Some(path.clone());
            // `picked_move` is the selected row in the list of the proof steps that apply to the goal.
            self.display.picked_move = 0;
            return Ok(());
        }
        match self.rules().find(self.term(), redex_name) {
            None if rule.is_some() => return Err(CommandError::NoRedex(redex_name.clone())),
            Some(redex) if self.chosen_redex.as_ref() != Some(&redex) => self.set_chosen(Some(redex)),
            // The place has either the redex that is chosen already, or no redex.
            redex => {
                self.cursor = redex.is_none().then(|| path.clone());
                self.display.scroll = Default::default();
            }
        }
        self.display.has_cursor_moved = true;
        Ok(())
    }

    /// Returns the part that a click chooses: the innermost redex around the clicked node, or else that node itself.
    /// `position` is the node's number in pre-order.
    pub fn clicked(&self, position: usize) -> Option<Path> {
        let path = self.term().path_to(position)?;
        let rules = self.rules();
        if self.unfinished().is_some() {
            return Some(path);
        }
        let nodes = self.term().ancestors(&path).map(|(node, _)| node).chain(self.term().at(&path));
        let redex = nodes.enumerate().filter(|(_, node)| rules.redexes_at_root(node).next().is_some()).last();
        Some(redex.map_or_else(|| path.clone(), |(depth, _)| Path(path[..depth].to_vec())))
    }

    /// Shows a list with the row of the current term selected. Asking for the list that is shown already closes it.
    pub(super) fn show(&mut self, list: Option<List>) {
        let list = list.filter(|list| self.display.list.is_none_or(|(shown, _)| shown != *list));
        // A term with goals cannot be reduced, so it has no graph of reducts.
        let list = list.filter(|list| *list != List::Graph || self.unfinished().is_none());
        self.display.list = list.map(|list| match list {
            List::History => (list, self.history.rows().iter().position(|(id, _)| *id == self.current).unwrap_or(0)),
            List::Graph => {
                self.update_reducts();
                let term = self.history[self.current].term();
                (list, self.reducts.as_mut().map_or(0, |reducts| reducts.centre_on(term)))
            }
            // `to_open.term` is the number of the current term in the input, counted from 1.
            List::Terms => (list, self.state().input.to_open.term - 1),
        });
    }

    /// Moves down by this number of rows, or up if it is negative. What moves depends on the screen: the selected row
    /// of a list, the selected proof step for a goal, the chosen redex, the cursor, or the pane's content.
    pub(super) fn move_by(&mut self, rows: isize) -> Result<(), CommandError> {
        match (self.display.list, self.display.focused) {
            (Some((list, row)), _) => {
                let length = match list {
                    List::History => self.history.len(),
                    List::Graph => self.reducts.as_ref().map_or(1, |reducts| reducts.shown.len()),
                    List::Terms => self.state().input.parsed_file.items.len(),
                };
                self.display.list = Some((list, row.saturating_add_signed(rows).min(length - 1)));
            }
            // When two strategies are compared, their lists of steps fill the screen, and there is no cursor to move.
            _ if matches!(self.display.compared, Compared::Strategies(_)) => self.scroll(rows)?,
            (_, Pane::Term | Pane::Redexes) if self.unfinished().is_some() => {
                let moved = self.display.picked_move as isize + rows;
                // The screen lists the moves that apply to the goal, and a last row that searches for a proof.
                self.display.picked_move = moved.rem_euclid(self.applicable_moves().len() as isize + 1) as usize;
            }
            (_, Pane::Term | Pane::Redexes) => {
                // This fails, with the reason, if no redex is chosen.
                self.redex()?;
                let redex_count = self.rules().redex_count(self.term());
                let row = (self.chosen_row() as isize + rows).rem_euclid(redex_count as isize) as usize;
                let redex_name = self.rules().nth_redex(self.term(), row).map(|redex| self.redex_name_of(&redex));
                self.choose(&redex_name.unwrap_or_default())?;
            }
            (_, Pane::Derivation) => self.choose(&self.state().part_after(self.cursor(), rows).into())?,
            (_, Pane::Image) => self.scroll(rows)?,
        }
        Ok(())
    }

    /// Scrolls the focused pane. A list, or a pane that follows the cursor, is scrolled by moving its selection.
    pub(super) fn scroll(&mut self, rows: isize) -> Result<(), CommandError> {
        let has_cursor = matches!(self.display.focused, Pane::Redexes | Pane::Derivation)
            && !matches!(self.display.compared, Compared::Strategies(_));
        if self.display.list.is_some() || has_cursor {
            return self.move_by(rows);
        }
        let scroll = &mut self.display.scroll[self.display.focused as usize];
        *scroll = scroll.saturating_add(rows);
        Ok(())
    }

    /// The image pane shows the term's translation. This switches it to the view that expands one defining equation
    /// (*clause*) at a time, and expands up to `more` further clauses. A negative `more` takes clauses back.
    fn unfold_clauses(&mut self, more: isize) {
        let clause_count =
            self.translator().and_then(|translator| translator.count_unfoldings(self.term())).unwrap_or(0);
        self.display.clauses = self.display.clauses.min(clause_count).saturating_add_signed(more).min(clause_count);
        self.display.show_clauses();
    }

    /// Carries out `←`. It goes to the previous goal, takes back a clause in the image pane, or moves the cursor to the
    /// parent.
    pub(super) fn move_out(&mut self) -> Result<(), CommandError> {
        if self.unfinished().is_some() {
            self.move_among_goals(-1);
            return Ok(());
        }
        if self.display.focused == Pane::Image {
            self.unfold_clauses(-1);
            return Ok(());
        }
        self.choose(&self.cursor().up(1).into())
    }

    /// Carries out `→`. It goes to the next goal, expands a clause in the image pane, or moves the cursor to the next
    /// part.
    pub(super) fn move_in(&mut self) -> Result<(), CommandError> {
        if self.unfinished().is_some() {
            self.move_among_goals(1);
            return Ok(());
        }
        if self.display.focused == Pane::Image {
            // `Colon` is the view that expands clauses. In any other view, the first press only switches to that one.
            let more = if self.display.image == ImageView::Colon { 1 } else { 0 };
            self.unfold_clauses(more);
            return Ok(());
        }
        self.choose(&self.state().adjacent_part(&self.cursor(), true).ok_or(CommandError::LastPart)?.into())
    }

    /// Folds the part at the cursor. If the cursor is on or inside a fold, that fold is opened instead.
    pub(super) fn fold(&mut self) -> Result<(), CommandError> {
        let cursor = self.cursor();
        let is_leaf = self.term().at(&cursor).is_none_or(|part| part.children().is_empty());
        let folds = &mut self.history[self.current].folds;
        match folds.iter().position(|fold| cursor.starts_with(fold)) {
            Some(enclosing) => drop(folds.remove(enclosing)),
            None if is_leaf => return Err(CommandError::NothingToFold),
            None => folds.push(cursor),
        }
        Ok(())
    }
}
