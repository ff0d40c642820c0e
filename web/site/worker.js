// Runs the stepper's WebAssembly in a worker, so that slow work does not freeze the page. The first message brings the
// compiled module, and each later message brings a request.

let stepper;

/** Decodes UTF-8 from the module's memory. A pointer arrives as a signed number, and `>>> 0` makes it unsigned. */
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
    // The module has run out of either memory or stack. Running out of memory ends in an `unreachable` trap, which is a
    // RuntimeError in every browser. A full stack has no common name, so any other error is taken to be that.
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
