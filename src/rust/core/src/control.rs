//! Progress and cancellation, shared between long work and whoever waits for it.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};

use crate::memory;

/// The work was asked to stop.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("interrupted")]
pub struct Cancelled;

impl From<Cancelled> for String {
    fn from(cancelled: Cancelled) -> Self {
        cancelled.to_string()
    }
}

#[derive(Debug, Default)]
pub struct Control {
    cancelled: AtomicBool,
    /// The bytes claimed so far, and whether they could not be had.
    claimed: AtomicUsize,
    short: AtomicBool,
    done: AtomicU64,
    total: AtomicU64,
}

impl Control {
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Work calls this at least every few milliseconds.
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Relaxed) {
            Err(Cancelled)
        } else {
            Ok(())
        }
    }

    /// Work calls this before it takes memory that grows with the data. If so many more `bytes`
    /// cannot be had, with some to spare, the work is cancelled.
    pub fn claim(&self, bytes: usize) -> Result<(), Cancelled> {
        const STEP: usize = 8 << 20;
        let before = self.claimed.fetch_add(bytes, Relaxed);
        if before / STEP != before.wrapping_add(bytes) / STEP
            && memory::check(bytes + STEP).is_err()
        {
            self.short.store(true, Relaxed);
            self.cancel();
        }
        self.check()
    }

    /// Whether it was cancelled for want of memory.
    pub fn is_short_of_memory(&self) -> bool {
        self.short.load(Relaxed)
    }

    /// Announces `units` more units of work.
    pub fn expect(&self, units: usize) {
        self.total.fetch_add(units as u64, Relaxed);
    }

    pub fn advance(&self, units: usize) {
        self.done.fetch_add(units as u64, Relaxed);
    }

    /// The share of the announced work that is done, 0 to 1.
    pub fn progress(&self) -> f64 {
        (self.done.load(Relaxed) as f64 / self.total.load(Relaxed).max(1) as f64).min(1.0)
    }
}

/// Runs `work` on a pool of its own: rayon's global pool hangs in a forked child.
pub fn with_threads<T: Send>(
    threads: usize,
    work: impl FnOnce() -> T + Send,
) -> Result<T, rayon::ThreadPoolBuildError> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.max(1))
        .build()?;
    Ok(pool.install(work))
}
