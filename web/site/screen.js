// Draws the stepper's grid of character cells, and measures it.
//
// Each row is a list of *runs*, which are pieces of text in one style. Text is set with `textContent`, so nothing in a
// term is ever parsed as HTML.

const area = document.querySelector("main");
const screen = document.getElementById("screen");
const cursor = document.getElementById("cursor");
const pen = document.createElement("canvas").getContext("2d");

/** The rows as they were last drawn. An unchanged row is not redrawn, so text that is selected in it stays selected. */
let drawn = [];

function cellSize() {
  const style = getComputedStyle(screen);
  pen.font = `${style.fontSize} ${style.fontFamily}`;
  const sample = "0".repeat(100);
  return {
    width: pen.measureText(sample).width / sample.length,
    height: Number.parseFloat(style.lineHeight),
  };
}

/** Returns how many columns and rows the window has room for. */
export function size() {
  const cell = cellSize();
  return [
    Math.floor(area.clientWidth / cell.width),
    Math.floor(area.clientHeight / cell.height),
  ];
}

export function rowHeight() {
  return cellSize().height;
}

export function cellAt({ clientX, clientY }) {
  const cell = cellSize();
  const { left, top } = area.getBoundingClientRect();
  return {
    column: Math.max(0, Math.floor((clientX - left) / cell.width)),
    row: Math.max(0, Math.floor((clientY - top) / cell.height)),
  };
}

function rowOf(runs, cell) {
  const row = document.createElement("div");
  for (const { text, columns, colour, classes } of runs) {
    const run = row.appendChild(document.createElement("span"));
    run.textContent = text;
    run.className = classes.join(" ");
    run.style.width = `${columns * cell.width}px`;
    run.style.setProperty("--colour", colour);
  }
  return row;
}

export function draw({ rows, cursor: place, paper, ink }) {
  const cell = cellSize();
  const now = rows.map((runs) => JSON.stringify([runs, cell]));
  if (drawn.length !== rows.length) {
    screen.replaceChildren(...rows.map((runs) => rowOf(runs, cell)));
  } else {
    rows.forEach((runs, number) => {
      if (now[number] !== drawn[number]) {
        screen.children[number].replaceWith(rowOf(runs, cell));
      }
    });
  }
  drawn = now;
  document.documentElement.style.setProperty("--paper", paper);
  document.documentElement.style.setProperty("--ink", ink);
  cursor.hidden = place === null;
  if (place !== null) {
    cursor.style.left = `${place[0] * cell.width}px`;
    cursor.style.top = `${place[1] * cell.height}px`;
  }
}
