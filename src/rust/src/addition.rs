//! Exposures, and the measures of other tools.
//!
//! Only R can evaluate a field, and only on its own thread. So a worker leaves the points of its
//! draw in a mailbox and waits, while R's `await()` collects and answers them.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use extendr_api::prelude::*;
use mobimpute_core::addition::Addition;
use mobimpute_core::addition::exposure::{Exposures, Piece};
use mobimpute_core::addition::peers::Peer;
use mobimpute_core::control::{Cancelled, Control};
use mobimpute_core::fixes::Fixes;

use crate::convert::{
    Outcome, doubles, field, from_handle, number, numbers, part, respond, take_handle, to_handle,
};

/// How long either side waits before it looks for an interrupt or the end of the job.
const PATIENCE: Duration = Duration::from_millis(10);

struct Question {
    /// Latitude, longitude and time.
    points: Vec<[f64; 3]>,
    reply: Sender<Vec<Vec<f64>>>,
}

struct Mailbox {
    post: Sender<Question>,
    collect: Mutex<Receiver<Question>>,
}

/// From the lists `exposures` and `peer` of a request, where it has them.
pub fn to_additions(request: &List) -> Outcome<Vec<Box<dyn Addition>>> {
    let mut additions: Vec<Box<dyn Addition>> = Vec::new();
    let given = |name| part(request, name).ok().filter(|list| !list.is_empty());
    if let Some(exposures) = given("exposures") {
        let mailbox = from_handle::<Mailbox>(&field(&exposures, "mailbox")?)?;
        let fixes = field(&exposures, "fixes").ok().filter(|own| !own.is_null());
        let names = field(&exposures, "names")?.as_string_vector();
        additions.push(Box::new(Exposures {
            names: names.ok_or("exposures must have names")?,
            fields: Box::new(move |pieces, control| ask(&mailbox, pieces, control)),
            fixes: fixes.as_ref().map(from_handle::<Fixes>).transpose()?,
            pause_radius: number(&exposures, "pause_radius")?,
            seed: number(&exposures, "seed")? as i64 as u64,
        }));
    }
    if let Some(peer) = given("peer") {
        additions.push(Box::new(Peer {
            radius: number(&peer, "radius")?,
            least: number(&peer, "least")?,
        }));
    }
    Ok(additions)
}

fn ask(
    mailbox: &Mailbox,
    pieces: &[Piece],
    control: &Control,
) -> std::result::Result<Vec<Vec<f64>>, Cancelled> {
    if pieces.is_empty() {
        return Ok(Vec::new());
    }
    let point = |piece: &Piece| {
        let (latitude, longitude) = piece.at.degrees();
        [latitude, longitude, piece.span.middle()]
    };
    let (points, (reply, answer)) = (pieces.iter().map(point).collect(), channel());
    (mailbox.post.send(Question { points, reply })).map_err(|_| Cancelled)?;
    loop {
        match answer.recv_timeout(PATIENCE) {
            Err(RecvTimeoutError::Timeout) => control.check()?,
            other => return other.map_err(|_| Cancelled),
        }
    }
}

#[extendr]
fn rs_mailbox() -> Robj {
    let (post, collect) = channel();
    let collect = Mutex::new(collect);
    to_handle(Mailbox { post, collect })
}

// The `latitude`, `longitude` and `time` of the next `question`, or an empty list.
#[extendr]
fn rs_mailbox_collect(mailbox: Robj) -> Robj {
    respond(|| {
        let mailbox = from_handle::<Mailbox>(&mailbox)?;
        let collect = (mailbox.collect.lock()).unwrap_or_else(PoisonError::into_inner);
        let Ok(question) = collect.recv_timeout(PATIENCE) else {
            return Ok(List::new(0));
        };
        let column = |i: usize| doubles(question.points.iter().map(|point| point[i]));
        let (latitude, longitude, time) = (column(0), column(1), column(2));
        Ok(list!(
            latitude = latitude,
            longitude = longitude,
            time = time,
            question = to_handle(question)
        ))
    })
}

// `values` has a named double vector for each field.
#[extendr]
fn rs_mailbox_answer(question: Robj, values: List) -> Robj {
    respond(|| {
        let question = take_handle::<Question>(question)?;
        let values = values.iter().map(|(name, _)| numbers(&values, name));
        let values = values.collect::<Outcome<Vec<_>>>()?;
        if values.iter().any(|own| own.len() != question.points.len()) {
            return Err("each field must have a value for each point".into());
        }
        Ok(question.reply.send(values).is_ok())
    })
}

extendr_module! {
    mod addition;
    fn rs_mailbox;
    fn rs_mailbox_answer;
    fn rs_mailbox_collect;
}
