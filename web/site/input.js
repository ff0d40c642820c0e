// Turns the browser's keys, clicks and touches into the stepper's events.

import { cellAt, rowHeight } from "./screen.js";

const area = document.querySelector("main");
const typing = document.getElementById("typing");

/** Maps the browser's name for a key to the stepper's name for it. */
const NAMED = new Map([
  ["Enter", "Enter"],
  ["Escape", "Esc"],
  ["Tab", "Tab"],
  ["Shift+Tab", "BackTab"],
  ["Backspace", "Backspace"],
  ["Delete", "Delete"],
  ["ArrowUp", "Up"],
  ["ArrowDown", "Down"],
  ["ArrowLeft", "Left"],
  ["ArrowRight", "Right"],
  ["PageUp", "PageUp"],
  ["PageDown", "PageDown"],
  ["Home", "Home"],
  ["End", "End"],
  ["Control+ArrowLeft", "CtrlLeft"],
  ["Control+ArrowRight", "CtrlRight"],
  ["Control+Delete", "CtrlDelete"],
  ["Control+Backspace", "AltBackspace"],
  ["Alt+Backspace", "AltBackspace"],
  ["Alt+Enter", "AltEnter"],
  ["Shift+Enter", "AltEnter"],
]);

/** With Ctrl, these letters go to the stepper, to edit a line. Other Ctrl keys, such as Ctrl-C, stay the browser's. */
const EDITING_LETTERS = ["e", "k", "u", "y"];

/** The hidden text field keeps these spaces before its cursor, so that a phone's Backspace has something to delete. */
const PADDING = " ".repeat(200);

function keyOf(event) {
  const { key, ctrlKey, altKey, shiftKey, metaKey } = event;
  if (metaKey || event.isComposing) {
    return undefined;
  }
  if ([...key].length !== 1) {
    const held = [ctrlKey && "Control", altKey && "Alt", shiftKey && "Shift"];
    return NAMED.get([...held.filter(Boolean), key].join("+"));
  }
  // Many keyboards need AltGr or Option for `\`, `{` and `[`. Windows reports AltGr as Ctrl with Alt.
  if (ctrlKey && !altKey) {
    return EDITING_LETTERS.includes(key) ? { Ctrl: key } : undefined;
  }
  return altKey && /^[a-z]$/.test(key) ? undefined : { Char: key };
}

/**
 * A phone's keyboard sends no key events, but edits the hidden text field. This compares the field before and after
 * each edit, and calls `press` with the keys that would make the same edit.
 */
function listenToField(press) {
  let before = [];
  const clear = () => {
    typing.value = PADDING;
    before = [...PADDING];
  };
  typing.addEventListener("focus", clear);
  typing.addEventListener("input", (event) => {
    const now = [...typing.value];
    const differs = before.findIndex((sign, place) => sign !== now[place]);
    const kept = differs < 0 ? before.length : differs;
    for (const _ of before.slice(kept)) {
      press("Backspace");
    }
    for (const sign of now.slice(kept)) {
      press(sign === "\n" ? "Enter" : { Char: sign });
    }
    before = now;
    if (!event.isComposing) {
      clear();
    }
  });
}

function listenToPointer(send) {
  area.addEventListener("click", (event) => {
    // A drag that selects text also ends in a click event, which is not passed to the stepper.
    if (getSelection().isCollapsed && event.target.id !== "busy") {
      send({ Click: cellAt(event) });
    }
  });
  let travelled = 0;
  const scroll = (point, pixels) => {
    travelled += pixels;
    const rows = Math.trunc(travelled / (2 * rowHeight()));
    travelled -= rows * 2 * rowHeight();
    if (rows !== 0) {
      send({ Wheel: { ...cellAt(point), rows } });
    }
  };
  area.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) {
      scroll(event, event.deltaY);
    }
  });
  let start;
  let lastY;
  area.addEventListener("touchstart", ({ touches }) => {
    start = touches[0];
    lastY = start.clientY;
  });
  area.addEventListener("touchmove", ({ touches }) => {
    if (touches.length === 1) {
      scroll(start, lastY - touches[0].clientY);
      lastY = touches[0].clientY;
    }
  });
}

/** Calls `send` with each event for the stepper. */
export function listen(send) {
  const press = (key) => send({ Key: key });
  addEventListener("keydown", (event) => {
    const key = keyOf(event);
    if (key !== undefined) {
      event.preventDefault();
      press(key);
    }
  });
  addEventListener("paste", (event) => {
    event.preventDefault();
    const text = event.clipboardData.getData("text");
    send({ Paste: text.toWellFormed() });
  });
  listenToField(press);
  listenToPointer(send);
}

export function showKeyboard() {
  typing.focus({ preventScroll: true });
}
