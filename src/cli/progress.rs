//! Signs of life on a terminal during long work.

use crate::console;
use indicatif::{HumanBytes, ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// A file from this size on is announced before it is written.
const LARGE_BYTES: u64 = 100_000_000;
/// Work that is over sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Progress {
    quiet: bool,
}

impl Progress {
    pub fn new(quiet: bool) -> Self {
        Self { quiet }
    }

    pub fn announce(&self, path: &Path, bytes: u64) {
        if !self.quiet && bytes >= LARGE_BYTES {
            console::status("writing", &format!("{}, about {}", path.display(), HumanBytes(bytes)));
        }
    }

    /// Runs `work` beside a spinner, or beside a bar if its total in bytes is known. `work` is given a
    /// function that counts bytes done.
    pub fn during<T>(
        &self,
        label: &'static str,
        total: Option<u64>,
        work: impl FnOnce(&(dyn Fn(u64) + Sync)) -> T,
    ) -> T {
        if self.quiet || !std::io::stderr().is_terminal() {
            return work(&|_| {});
        }
        let template = if total.is_some() {
            "{msg} {wide_bar} {bytes}/{total_bytes}, {eta} left"
        } else {
            "{spinner} {msg}, {elapsed}"
        };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner());
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden())
            .with_style(style)
            .with_message(label);
        std::thread::scope(|scope| {
            let ((done, finished), bar) = (channel::<()>(), &bar);
            scope.spawn(move || {
                if finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    while finished.recv_timeout(PATIENCE / 4) == Err(RecvTimeoutError::Timeout) {
                        bar.tick();
                    }
                }
                bar.finish_and_clear();
            });
            let result = work(&|bytes| bar.inc(bytes));
            drop(done);
            result
        })
    }
}
