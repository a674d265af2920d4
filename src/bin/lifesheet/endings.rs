//! How the command ends when it is interrupted, or when a crate panics on a bad file or a full
//! disk.

/// As shells report a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// Makes Ctrl-C delete any half-written file. Kernels and `lab` have their own use for that signal.
pub fn tidy_on_interrupt() {
    // Where the signal is already spoken for, as under `nohup`, it is left so.
    ctrlc::try_set_handler(|| lifesheet::host::exit_cleanly(INTERRUPTED)).ok();
}

/// The library turns these panics into errors, so their own report would only mislead.
pub fn hush_caught_panics() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let is_in = |name| panic.location().is_some_and(|location| location.file().contains(name));
        let is_io = panic.payload_as_str().is_some_and(|message| message.contains("Os {"));
        if !(is_in("calamine") || (is_in("rust_xlsxwriter") && is_io)) {
            report(panic);
        }
    }));
}
