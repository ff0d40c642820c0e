//! The WebAssembly interface to `web/site/worker.js`.
//!
//! The worker calls `room_for_request`, writes a request as JSON at the returned address, and calls `answer`. `answer`
//! then calls the worker's `show` with the reply as JSON, or the worker's `report_fault` with an error message.

use super::tab::Tab;
use std::cell::RefCell;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// This function and `report_fault` each read `length` bytes of UTF-8 from this module's memory, and keep no
    /// pointer into it.
    safe fn show(text: *const u8, length: usize);
    safe fn report_fault(text: *const u8, length: usize);
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    /// The state that is kept for the browser tab from one request to the next.
    static TAB: RefCell<Tab> = RefCell::default();
}

/// Allocates `length` bytes for the next request, and returns their address.
#[unsafe(no_mangle)]
extern "C" fn room_for_request(length: usize) -> *mut u8 {
    REQUEST.with_borrow_mut(|request| {
        request.resize(length, 0);
        request.as_mut_ptr()
    })
}

/// Handles the request that has been written to `REQUEST`, and passes the reply to the worker.
#[unsafe(no_mangle)]
extern "C" fn answer() {
    std::panic::set_hook(Box::new(|panic| fail(&panic.to_string())));
    let reply = REQUEST
        .with_borrow(|request| serde_json::from_slice(request))
        .and_then(|request| serde_json::to_string(&TAB.with_borrow_mut(|tab| tab.answer(request))));
    match reply {
        Ok(reply) => show(reply.as_ptr(), reply.len()),
        Err(error) => fail(&error.to_string()),
    }
}

fn fail(why: &str) {
    report_fault(why.as_ptr(), why.len());
}
