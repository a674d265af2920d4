//! A progress bar on standard error, for work that lasts. It is silent unless that is a terminal.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// Work that ends sooner shows nothing.
const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

pub struct Bar(ProgressBar);

impl Bar {
    /// Says what is being done, with no measure of it.
    pub fn doing(&self, what: &'static str) {
        self.style("{spinner} {msg} ({elapsed})");
        self.0.set_message(what);
    }

    /// Says that so many `things` are done, of about `total`.
    pub fn count(&self, things: &'static str, done: u64, total: Option<u64>) {
        self.style(match total {
            Some(_) => "{bar:30} {percent:>3}%  {human_pos} {msg}, {eta} left",
            None => "{spinner} {human_pos} {msg} ({elapsed})",
        });
        self.0.update(|state| {
            state.set_len(total.unwrap_or(0).max(done));
            state.set_pos(done);
        });
        self.0.set_message(things);
    }

    fn style(&self, template: &str) {
        if let Ok(style) = ProgressStyle::with_template(template) {
            self.0.set_style(style);
        }
    }
}

/// Runs `work`, which must print nothing. The bar is gone when it returns.
pub fn showing<T>(what: &'static str, work: impl FnOnce(&Bar) -> T) -> T {
    let bar = &Bar(ProgressBar::hidden());
    bar.doing(what);
    let (working, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if ended.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                bar.0.set_draw_target(ProgressDrawTarget::stderr());
                while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    bar.0.tick();
                }
                bar.0.finish_and_clear();
            }
        });
        let _working = working;
        work(bar)
    })
}
