//! Ctrl-C: the first stops the search, the second the program.

use signal_hook::consts::SIGINT;
use signal_hook::flag;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

/// What shells report for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// The flag that the first Ctrl-C sets. Until this is called, Ctrl-C simply ends the program.
pub fn flag() -> Arc<AtomicBool> {
    let install = || {
        let pressed = Arc::new(AtomicBool::new(false));
        // In this order, so that the exit sees the flag as the earlier Ctrl-C left it. Where
        // signals cannot be caught, the default of ending at once remains.
        let _ = flag::register_conditional_shutdown(SIGINT, INTERRUPTED, pressed.clone());
        let _ = flag::register(SIGINT, pressed.clone());
        pressed
    };
    FLAG.get_or_init(install).clone()
}

pub fn happened() -> bool {
    FLAG.get().is_some_and(|pressed| pressed.load(Ordering::Relaxed))
}
