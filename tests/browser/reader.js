// A reader of an exported page, who uses real keys, clicks and touches.
// Usage: node reader.js BROWSER PAGE WIDTHxHEIGHT ACTION... It prints what the reader saw, as JSON.
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const [executablePath, file, size, ...wanted] = process.argv.slice(2);
const [width, height] = size.split("x").map(Number);

async function swipe(page, across) {
  const browser = await page.context().newCDPSession(page);
  const touch = (type, touchPoints) =>
    browser.send("Input.dispatchTouchEvent", { type, touchPoints });
  // The browser accepts a touch before the page has handled it, so the swipe waits for the page.
  await page.evaluate(() => {
    window.swipeHandled = new Promise((resolve) =>
      addEventListener("touchend", () => resolve(), { once: true }),
    );
  });
  await touch("touchStart", [{ x: width / 2, y: 200 }]);
  await touch("touchMove", [{ x: width / 2 + across, y: 200 }]);
  await touch("touchEnd", []);
  await page.evaluate(() => window.swipeHandled);
}

function actions(page) {
  const shown = page.locator("section:not([hidden])");
  const redex = (number) => shown.locator(".redex").nth(Number(number));
  const piece = (text) => shown.locator("[data-in]", { hasText: text }).last();
  return {
    key: (key) => page.keyboard.press(key),
    button: (id) => page.locator(`#${id}`).click(),
    chapter: (number) => page.locator(".chapter").nth(Number(number)).tap(),
    redex: (number) => redex(number).click(),
    focus: (number) => redex(number).focus(),
    twice: (number) => redex(number).dblclick(),
    piece: (text) => piece(text).tap(),
    open: (text) => shown.locator("summary", { hasText: text }).click(),
    swipe: (across) => swipe(page, Number(across)),
    until: (text) => page.locator("output", { hasText: text }).waitFor(),
    reload: () => page.reload(),
    history: () => page.goBack(),
    picture: (path) => page.screenshot({ path }),
  };
}

function look() {
  const section = document.querySelector("section:not([hidden])");
  return {
    text: section.innerText,
    address: location.hash,
    bottom: section.getBoundingClientRect().bottom,
    width: document.documentElement.scrollWidth,
  };
}

async function read() {
  const browser = await chromium.launch({ executablePath });
  const viewport = { width, height };
  const page = await browser.newPage({ viewport, hasTouch: true });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => {
    if (!request.isNavigationRequest()) faults.push(request.url());
  });
  await page.goto(pathToFileURL(file).href);
  const seen = [await page.evaluate(look)];
  for (const action of wanted) {
    const [name, argument] = action.split("=");
    await actions(page)[name](argument);
    seen.push(await page.evaluate(look));
  }
  await browser.close();
  console.log(JSON.stringify({ seen, faults }));
}

read();
