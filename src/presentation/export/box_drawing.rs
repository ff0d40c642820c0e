//! Draws box-drawing and block characters, such as `─` and `▄`, as rectangles. The rectangles reach the edges of their
//! cell, so neighbouring characters join without the gaps that a font may leave.

/// A cell's width and height in pixels.
pub const CELL: [usize; 2] = [9, 18];

/// A rectangle within a cell: its left, top, width and height in pixels.
pub type Rectangle = [usize; 4];

/// Returns the rectangles of a character, or `None` if it is to be drawn from a font.
pub fn rectangles_of(symbol: &str) -> Option<Vec<Rectangle>> {
    let [w, h] = CELL;
    let x = w / 2;
    let y = h / 2;
    // Each of these four rectangles runs from the centre of the cell to one edge.
    let left = [0, y, x + 1, 1];
    let right = [x, y, w - x, 1];
    let up = [x, 0, 1, y + 1];
    let down = [x, y, 1, h - y];
    Some(match symbol {
        "─" => vec![[0, y, w, 1]],
        "━" => vec![[0, y, w, 2]],
        "═" => vec![[0, y - 1, w, 1], [0, y + 1, w, 1]],
        "│" => vec![[x, 0, 1, h]],
        "║" => vec![[x - 1, 0, 1, h], [x + 1, 0, 1, h]],
        "┬" => vec![left, right, down],
        "┴" => vec![left, right, up],
        "├" => vec![up, down, right],
        "┤" => vec![up, down, left],
        "┼" => vec![up, down, left, right],
        "┌" => vec![right, down],
        "┐" => vec![left, down],
        "└" => vec![right, up],
        "┘" => vec![left, up],
        "▀" => vec![[0, 0, w, y]],
        "▌" => vec![[0, 0, x, h]],
        _ => {
            let eighths = ["▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"].iter().position(|block| *block == symbol)? + 1;
            vec![[0, h - h * eighths / 8, w, h * eighths / 8]]
        }
    })
}
