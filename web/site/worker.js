// Runs the stepper off the page's thread. The first message brings the compiled module, and each later one a request.

let stepper;

/** The text that the stepper has left at a place in its memory. */
function textAt(start, length) {
  const bytes = new Uint8Array(stepper.memory.buffer, start >>> 0, length);
  return new TextDecoder().decode(bytes);
}

const page = {
  show: (start, length) => postMessage({ reply: textAt(start, length) }),
  report_fault: (start, length) =>
    postMessage({
      failure: `cutstep has met a fault of its own (${textAt(start, length)})`,
    }),
};

function answer(request) {
  const bytes = new TextEncoder().encode(JSON.stringify(request));
  const start = stepper.room_for_request(bytes.length) >>> 0;
  new Uint8Array(stepper.memory.buffer).set(bytes, start);
  stepper.answer();
}

self.onmessage = ({ data }) => {
  try {
    if (data.module) {
      stepper = new WebAssembly.Instance(data.module, { page }).exports;
    } else {
      answer(data.request);
    }
  } catch (error) {
    // Browsers have different names for the error of a full stack, but all of them call a trap a RuntimeError.
    const isOutOfMemory =
      error instanceof WebAssembly.RuntimeError &&
      error.message.includes("unreachable");
    postMessage({
      failure: isOutOfMemory
        ? "that needs more than the browser's limit of 1 GiB of memory"
        : "that is nested too deeply for the browser's stack",
    });
  }
};
