//! A line on the terminal that says what is taking so long. Elsewhere, and for quick work, there is none.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(200);

/// The line that is showing, if any.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// The line lasts as long as this does.
pub struct Progress {
    bar: ProgressBar,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn of(work: &str) -> Progress {
        Progress::styled(work, None, "{elapsed:>4}  {wide_msg}")
    }

    pub fn counting(work: &str, total: usize) -> Progress {
        Progress::styled(work, Some(total as u64), "{elapsed:>4}  {pos} of {len} {wide_msg}")
    }

    pub fn advance(&self) {
        self.bar.inc(1);
    }

    fn styled(work: &str, total: Option<u64>, template: &str) -> Progress {
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
        if !io::stderr().is_terminal() {
            return Progress { bar, painter: None };
        }
        bar.set_style(ProgressStyle::with_template(template).expect("the templates are sound"));
        bar.set_message(work.to_owned());
        let (alive, ended) = mpsc::channel();
        let line = bar.clone();
        let painter = thread::spawn(move || {
            if ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                line.set_draw_target(ProgressDrawTarget::stderr());
                *SHOWN.lock().unwrap_or_else(PoisonError::into_inner) = Some(line.clone());
                line.tick();
                while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    line.tick();
                }
                clear();
            }
        });
        Progress { bar, painter: Some((alive, painter)) }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((alive, painter)) = self.painter.take() {
            drop(alive);
            let _ = painter.join();
        }
    }
}

pub fn clear() {
    if let Some(line) = SHOWN.lock().unwrap_or_else(PoisonError::into_inner).take() {
        line.finish_and_clear();
    }
}
