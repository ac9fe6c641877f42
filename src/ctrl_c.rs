//! What Ctrl-C does. A process has only one handler, so a command calls just one function to set it.

use std::sync::atomic::{AtomicBool, Ordering};

use runner::Cancellation;

static IS_TO_DIE: AtomicBool = AtomicBool::new(false);

/// For a command that goes on after Ctrl-C. Where no handler can be set, it ends the process.
pub(crate) fn on_each(handle: impl FnMut() + Send + 'static) {
    _ = ctrlc::set_handler(handle);
}

/// For a command that Ctrl-C ends, once it has shown what the program has done so far.
pub(crate) fn cancel_and_die_later(cancellation: Cancellation) {
    on_each(move || {
        // A process that is stuck in writing never gets to its end, so asking again ends it now.
        if IS_TO_DIE.swap(true, Ordering::SeqCst) {
            die();
        }
        cancellation.cancel();
    });
}

/// Call this when the command has said all that it has to say.
pub(crate) fn die_if_pressed() {
    if IS_TO_DIE.load(Ordering::SeqCst) {
        die();
    }
}

/// Ends the process as Ctrl-C does without a handler. A shell takes any exit status to mean that
/// the command has dealt with Ctrl-C, and would go on with its loop or its script.
#[cfg(unix)]
pub(crate) fn die() -> ! {
    _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
    unreachable!("the signal ends the process")
}

/// Windows has no such signal. Its own handler ends a process with this status.
#[cfg(windows)]
pub(crate) fn die() -> ! {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed())
}
