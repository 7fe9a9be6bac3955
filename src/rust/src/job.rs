//! Long work runs on other threads while R waits in short turns, so that R itself draws the
//! progress bar and takes Ctrl-C.

use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::Duration;

use extendr_api::prelude::*;
use mobimpute_core::control::{Control, with_threads};

use crate::convert::{Outcome, from_handle, respond, take_handle, to_handle};

/// Makes the R value of a result. It runs on R's thread.
type Delivery = Box<dyn FnOnce() -> Robj + Send>;

struct Job {
    control: Arc<Control>,
    result: Receiver<Outcome<Delivery>>,
    worker: Option<JoinHandle<()>>,
}

impl Drop for Job {
    fn drop(&mut self) {
        self.control.cancel();
        // A panic has already been reported through the closed channel.
        let _ = self.worker.take().map(JoinHandle::join);
    }
}

/// Starts `work` on a pool of `threads`, for R's `await()`. `deliver` converts its result.
pub fn start<T: Send + 'static>(
    threads: i32,
    work: impl FnOnce(&Control) -> Outcome<T> + Send + 'static,
    deliver: impl FnOnce(T) -> Robj + Send + 'static,
) -> Outcome<Robj> {
    let control = Arc::new(Control::default());
    let (sender, result) = channel();
    let shared = Arc::clone(&control);
    let run = move || {
        let outcome = with_threads(threads.max(1) as usize, || work(&shared))
            .unwrap_or_else(|error| Err(format!("cannot start threads: {error}")));
        let outcome = match shared.is_short_of_memory() {
            true => Err(mobimpute_core::memory::SHORTAGE.into()),
            false => outcome,
        };
        let _ = sender.send(outcome.map(|value| Box::new(move || deliver(value)) as Delivery));
    };
    let worker = std::thread::Builder::new()
        .spawn(run)
        .map_err(|error| format!("cannot start a thread: {error}"))?;
    Ok(to_handle(Mutex::new(Job {
        control,
        result,
        worker: Some(worker),
    })))
}

// Gives `list(value)` once the job has ended, and `list(progress)` until then.
#[extendr]
fn rs_job_wait(job: Robj, seconds: f64) -> Robj {
    respond(|| {
        let job = from_handle::<Mutex<Job>>(&job)?;
        let job = job.lock().map_err(|error| error.to_string())?;
        match job.result.recv_timeout(Duration::from_secs_f64(seconds)) {
            Ok(outcome) => Ok(list!(value = outcome?())),
            Err(RecvTimeoutError::Timeout) => Ok(list!(progress = job.control.progress())),
            Err(RecvTimeoutError::Disconnected) => {
                Err("the engine stopped on an internal error; please report it".into())
            }
        }
    })
}

#[extendr]
fn rs_job_stop(job: Robj) {
    drop(take_handle::<Mutex<Job>>(job));
}

// Respects CPU affinity and cgroup limits, as on a cluster node.
#[extendr]
fn rs_cores() -> i32 {
    std::thread::available_parallelism().map_or(1, |cores| cores.get() as i32)
}

extendr_module! {
    mod job;
    fn rs_cores;
    fn rs_job_wait;
    fn rs_job_stop;
}
