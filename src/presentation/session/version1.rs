//! Upgrades the commands of a session file of format version 1.
//!
//! Some commands meant something else in that version. For example, `view` without an argument cycled through a shorter
//! list of views. Such a command is replaced by an explicit one, such as `view names`, that does what the old one did.

use super::{Command, Compared, ImageView, List, Pane, Session, SourceToOpen};
use crate::logic::syntax::Path;
use crate::logic::translate::Translation;

/// The views that `view` without an argument cycled through in the Term pane, the Derivation pane and the Image pane.
/// Each pane started in its first view.
const VIEWS: [&[&str]; 3] =
    [&["full", "names"], &["tree", "outline", "formulas", "cut"], &["compact", "colon", "raw", "typing"]];
/// The indexes of the three panes' lists in [`VIEWS`].
const TERM_LIST: usize = 0;
const DERIVATION_LIST: usize = 1;
const IMAGE_LIST: usize = 2;
/// The translations that `translation` without an argument cycled through.
const TRANSLATIONS: [&str; 6] = ["cgps", "cps", "cgps-lean", "cps-simple", "cps-swapped", "cgps-simple"];

/// The commands that replace those of a version 1 file.
pub struct Upgraded {
    /// Commands to play before all others. They restore the first views and the translation that version 1 started
    /// with.
    pub setup: Vec<Command>,
    /// One new command for each of the old commands.
    pub commands: Vec<Command>,
}

/// The state that the screen of version 1 would have had, where it differs from the state of the session now.
#[derive(Default)]
struct OldScreen {
    /// For each list in [`VIEWS`], the index of the view that is shown.
    views: [usize; 3],
    /// For each list in [`VIEWS`], whether a command has switched its view.
    was_switched: [bool; 3],
    /// The selected row in the graph of reducts. Version 1 listed every node of the graph, and not only the nearby
    /// ones.
    graph_row: usize,
    /// Whether some reduction began with a classical term. Such a term now gets the classical translation by default.
    /// Version 1 kept `cgps`, although `cgps` cannot translate the term.
    needs_cgps: bool,
}

impl OldScreen {
    /// Switches the view as version 1 did, and returns the name of the new view.
    fn switch_view(&mut self, focused: Pane, name: Option<&str>) -> Option<String> {
        let find_in_list = |list: usize| Some((list, VIEWS[list].iter().position(|known| Some(*known) == name)?));
        let focused_list = match focused {
            Pane::Term | Pane::Redexes => TERM_LIST,
            Pane::Derivation => DERIVATION_LIST,
            Pane::Image => IMAGE_LIST,
        };
        let (list, view_index) = match name {
            Some(_) => (0..VIEWS.len()).find_map(find_in_list)?,
            None => (focused_list, (self.views[focused_list] + 1) % VIEWS[focused_list].len()),
        };
        self.views[list] = view_index;
        self.was_switched[list] = true;
        Some(VIEWS[list][view_index].to_owned())
    }

    /// Returns the command that does now what this command did in version 1, or `None` if the meaning has not changed.
    fn upgraded_command(&mut self, session: &Session, command: &Command) -> Option<Command> {
        let display = &session.display;
        let moved_rows = match command {
            Command::Down => Some(1),
            Command::Up => Some(-1),
            Command::Scroll(rows) => Some(*rows),
            _ => None,
        };
        let graph = session.reducts.as_ref().filter(|_| matches!(display.list, Some((List::Graph, _))));
        match (command, moved_rows, graph) {
            (Command::View(name), ..) => Some(Command::View(Some(self.switch_view(display.focused, name.as_deref())?))),
            (Command::Compare(None), ..) if display.compared == Compared::Nothing => {
                Some(Command::Compare(Some(Compared::Translations)))
            }
            (Command::Translation(None), ..) => {
                let list: Vec<&Translation> = TRANSLATIONS.into_iter().flat_map(Translation::named).collect();
                Some(Command::Translation(Some(
                    session.settings.next_translation(session.state(), &list).ok()?.id.to_owned(),
                )))
            }
            // While the graph of reducts was shown, `step` went to the term in the selected row.
            (Command::Step(None), _, Some(reducts)) => Some(Command::Node(reducts.nodes_by_depth()[self.graph_row])),
            (_, Some(rows), Some(reducts)) => {
                self.graph_row = self.graph_row.saturating_add_signed(rows).min(reducts.graph.nodes.len() - 1);
                None
            }
            // In version 1 the cursor of the Derivation pane started at the root, and now it starts at the chosen
            // redex. So the first move is counted from the root.
            (_, Some(rows), None)
                if display.list.is_none() && display.focused == Pane::Derivation && !display.has_cursor_moved =>
            {
                Some(Command::Choose(session.state().part_after(Path::default(), rows).into()))
            }
            _ => None,
        }
    }

    /// Updates the old screen after `session` has played a command.
    fn update_after(&mut self, session: &Session, command: &Command) {
        self.needs_cgps |= session.state().is_classical;
        // The commands `in` and `out` can also switch to `colon`, which is the second view of its list.
        if session.display.image == ImageView::Colon {
            self.views[IMAGE_LIST] = 1;
        }
        if let (Command::Node(_) | Command::Show(_), Some(reducts)) = (command, &session.reducts) {
            let here = reducts.graph.find(session.term());
            self.graph_row = reducts.nodes_by_depth().into_iter().position(|node| Some(node) == here).unwrap_or(0);
        }
    }
}

fn may_depend_on_version(command: &Command) -> bool {
    use Command::{Back, Compare, Down, Forward, Image, Scroll, Step, Translation, Up, View};
    matches!(
        command,
        View(_) | Compare(_) | Translation(None) | Step(None) | Down | Up | Scroll(_) | Forward | Back | Image
    )
}

/// Upgrades the commands of a file. What a command meant depends on the commands before it, so this plays the commands.
/// If a command fails, the later ones stay as they are.
pub fn upgraded(to_open: &SourceToOpen, mut commands: Vec<Command>) -> Upgraded {
    // In version 1, a command such as `normalise` did not stop when its term grew large.
    for command in &mut commands {
        if let Command::Run(run) = command {
            run.is_unbounded = true;
        }
    }
    let mut screen = OldScreen::default();
    // Playing can be slow, so it stops after the last command whose meaning may have changed.
    let replayed_count = commands.iter().rposition(may_depend_on_version).map_or(0, |last| last + 1);
    if replayed_count > 0
        && let Ok(mut session) = Session::open(to_open.clone())
    {
        session.settings.translation = Some(TRANSLATIONS[0]);
        screen.needs_cgps = session.state().is_classical;
        for command in &mut commands[..replayed_count] {
            if let Some(upgraded) = screen.upgraded_command(&session, command) {
                *command = upgraded;
            }
            if session.replay(command).is_err() {
                break;
            }
            screen.update_after(&session, command);
        }
    }
    // The Derivation pane still starts in the same view, so only the other two may need their old first view.
    let changed_lists = [TERM_LIST, IMAGE_LIST].into_iter().filter(|list| screen.was_switched[*list]);
    let mut setup: Vec<Command> = changed_lists.map(|list| Command::View(Some(VIEWS[list][0].to_owned()))).collect();
    setup.extend(screen.needs_cgps.then(|| Command::Translation(Some(TRANSLATIONS[0].to_owned()))));
    // Playback starts at `begin`, so the setup before it is carried out without being shown.
    if !setup.is_empty() && !commands.contains(&Command::Begin) {
        setup.push(Command::Begin);
    }
    Upgraded { setup, commands }
}
