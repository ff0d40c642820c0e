// A reader of an exported page. It does what the page's address lists after `#`, and then writes down what it saw.
const shown = () => document.querySelector("section:not([hidden])");

function swipe(across) {
  const touch = (clientX) => [
    new Touch({ identifier: 0, target: document.body, clientX, clientY: 9 }),
  ];
  const start = { bubbles: true, touches: touch(200) };
  const end = { bubbles: true, changedTouches: touch(200 + across) };
  document.body.dispatchEvent(new TouchEvent("touchstart", start));
  document.body.dispatchEvent(new TouchEvent("touchend", end));
}

const actions = {
  key: (key) =>
    document.body.dispatchEvent(
      new KeyboardEvent("keydown", { key, bubbles: true }),
    ),
  button: (id) => document.getElementById(id).click(),
  chapter: (number) => document.querySelectorAll(".chapter")[number].click(),
  redex: (number) => shown().querySelectorAll(".redex")[number].click(),
  piece: (text) =>
    [...shown().querySelectorAll("[data-in]")]
      .find((piece) => piece.textContent.trim() === text)
      .click(),
  swipe: (across) => swipe(Number(across)),
  wait: (time) => new Promise((done) => setTimeout(done, Number(time))),
};

async function read() {
  const seen = [shown().innerText];
  for (const action of location.hash.slice(1).split(",")) {
    const [name, argument] = action.split("=");
    await actions[name](argument);
    seen.push(shown().innerText);
  }
  const loads = performance.getEntriesByType("resource").length;
  document.body.textContent = encodeURIComponent(
    JSON.stringify({ seen, loads }),
  );
}

read();
