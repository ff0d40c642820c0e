//! Sessions of format version 1. A few of their commands meant something else, and are spelt out when one is read.

use super::{Command, Compared, ImageView, List, Opening, Pane, Session};
use crate::logic::syntax::Path;
use crate::logic::translate::Translation;

/// The views that a bare `view` cycled through in the Term pane, the Derivation pane and the image pane. Each pane
/// started in its first view.
const VIEWS: [&[&str]; 3] =
    [&["full", "names"], &["tree", "outline", "formulas", "cut"], &["compact", "colon", "raw", "typing"]];
const TRANSLATIONS: [&str; 6] = ["cgps", "cps", "cgps-lean", "cps-simple", "cps-swapped", "cgps-simple"];

/// The commands of later versions that do what those of version 1 did.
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
    /// The picked row of the graph, which listed every node.
    graph_row: usize,
    /// Whether some reduction began with a classical term. Version 1 used CGPS even then, though CGPS has no image for
    /// such a term.
    needs_cgps: bool,
}

impl OldScreen {
    fn view(&mut self, focused: Pane, name: Option<&str>) -> Option<String> {
        let place_of = |list: usize| Some((list, VIEWS[list].iter().position(|known| Some(*known) == name)?));
        let focused_list = [0, 0, 1, 2][focused as usize];
        let (list, place) = match name {
            Some(_) => (0..VIEWS.len()).find_map(place_of)?,
            None => (focused_list, (self.views[focused_list] + 1) % VIEWS[focused_list].len()),
        };
        self.views[list] = place;
        self.was_switched[list] = true;
        Some(VIEWS[list][place].to_owned())
    }

    /// The command that does now what this command did in version 1. It is `None` if the meaning has not changed.
    fn respelt(&mut self, session: &Session, command: &Command) -> Option<Command> {
        let display = &session.display;
        let rows = match command {
            Command::Down => Some(1),
            Command::Up => Some(-1),
            Command::Scroll(rows) => Some(*rows),
            _ => None,
        };
        let graph = session.reducts.as_ref().filter(|_| matches!(display.list, Some((List::Graph, _))));
        match (command, rows, graph) {
            (Command::View(name), ..) => Some(Command::View(Some(self.view(display.focused, name.as_deref())?))),
            (Command::Compare(None), ..) if display.compared == Compared::Nothing => {
                Some(Command::Compare(Some(Compared::Translations)))
            }
            (Command::Translation(None), ..) => {
                let list: Vec<&Translation> = TRANSLATIONS.into_iter().flat_map(Translation::named).collect();
                Some(Command::Translation(Some(
                    session.settings.next_translation(session.state(), &list).ok()?.id.to_owned(),
                )))
            }
            (Command::Step(None), _, Some(reducts)) => Some(Command::Node(reducts.ranked()[self.graph_row])),
            (_, Some(rows), Some(reducts)) => {
                self.graph_row = self.graph_row.saturating_add_signed(rows).min(reducts.graph.nodes.len() - 1);
                None
            }
            // The derivation opened at its root, so that is where its cursor started.
            (_, Some(rows), None)
                if display.list.is_none() && display.focused == Pane::Derivation && !display.follows =>
            {
                Some(Command::Choose(session.state().part_after(Path::default(), rows).into()))
            }
            _ => None,
        }
    }

    fn follow(&mut self, session: &Session, command: &Command) {
        self.needs_cgps |= session.state().is_classical;
        if session.display.image == ImageView::Colon {
            self.views[2] = 1;
        }
        if let (Command::Node(_) | Command::Show(_), Some(reducts)) = (command, &session.reducts) {
            let here = reducts.graph.find(session.term());
            self.graph_row = reducts.ranked().into_iter().position(|node| Some(node) == here).unwrap_or(0);
        }
    }
}

fn may_differ(command: &Command) -> bool {
    use Command::{Back, Compare, Down, Forward, Image, Scroll, Step, Translation, Up, View};
    matches!(
        command,
        View(_) | Compare(_) | Translation(None) | Step(None) | Down | Up | Scroll(_) | Forward | Back | Image
    )
}

/// Upgrades the commands of a file. What a command meant depends on the commands before it, so they are played. If one
/// is refused, the commands after it stay as they are.
pub fn upgraded(opening: &Opening, mut commands: Vec<Command>) -> Upgraded {
    // In version 1, a run did not stop when its term grew large.
    for command in &mut commands {
        if let Command::Run(extent) = command {
            *command = Command::RunUnbounded(extent.clone());
        }
    }
    let mut screen = OldScreen::default();
    let played = commands.iter().rposition(may_differ).map_or(0, |last| last + 1);
    if let Some(mut session) = (played > 0).then(|| Session::open(opening.clone()).ok()).flatten() {
        session.settings.translation = Some(TRANSLATIONS[0]);
        screen.needs_cgps = session.state().is_classical;
        for command in &mut commands[..played] {
            if let Some(respelt) = screen.respelt(&session, command) {
                *command = respelt;
            }
            if session.replay(command).is_err() {
                break;
            }
            screen.follow(&session, command);
        }
    }
    let changed_lists = [0, 2].into_iter().filter(|list| screen.was_switched[*list]);
    let mut setup: Vec<Command> = changed_lists.map(|list| Command::View(Some(VIEWS[list][0].to_owned()))).collect();
    setup.extend(screen.needs_cgps.then(|| Command::Translation(Some(TRANSLATIONS[0].to_owned()))));
    if !setup.is_empty() && !commands.contains(&Command::Begin) {
        setup.push(Command::Begin);
    }
    Upgraded { setup, commands }
}
