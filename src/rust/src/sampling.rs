//! How a phone sampled, as lists of columns.

use extendr_api::prelude::*;
use mobimpute_core::sampling::{Cause, Coverage, DetectionLimit, Period, Sampling, Silence};
use mobimpute_core::segment::Trace;

use crate::convert::{Outcome, doubles, field, from_handle, numbers, part, respond};
use crate::events::{from_spans, to_spans};

/// The trace's `periods`, its `silences`, and the spans of its `outages` and silent `stays`. A stay
/// has a `stay_chance` of 1.
pub fn from_sampling(trace: &Trace) -> List {
    let spans = |outages: bool| {
        let own = trace
            .silences
            .iter()
            .filter(|one| one.is_outage() == outages);
        from_spans(&own.map(|one| one.span).collect::<Vec<_>>())
    };
    let period = |value: fn(&Period) -> f64| doubles(trace.periods.iter().map(value));
    let silence = |value: fn(&Silence) -> f64| doubles(trace.silences.iter().map(value));
    list!(
        periods = list!(
            start = period(|period| period.span.start),
            end = period(|period| period.span.end),
            sampling = Strings::from_values(trace.periods.iter().map(|one| one.sampling.name())),
            coarse_steps =
                Logicals::from_values(trace.periods.iter().map(Period::has_coarse_steps)),
            on = period(|period| period.on),
            off = period(|period| period.off)
        ),
        silences = list!(
            start = silence(|silence| silence.span.start),
            end = silence(|silence| silence.span.end),
            stay_chance = silence(|silence| match silence.cause {
                Cause::Outage { stay_chance } => stay_chance,
                Cause::Stay => 1.0,
            })
        ),
        outages = spans(true),
        stays = spans(false)
    )
}

// The `on` and `off` seconds of the schedule that held for longest, and the `unexplained` spans.
// `off` is NaN unless the user knows it.
#[extendr]
fn rs_trace_coverage(trace: Robj, off: f64) -> Robj {
    respond(|| {
        let trace = from_handle::<Trace>(&trace)?;
        let recording = trace.recording.as_ref().ok_or("the trace has no fixes")?;
        let found = match off.is_nan() {
            true => Coverage::found(&trace.periods, &trace.silences),
            false => Coverage::given(off, recording, &trace.silences),
        };
        let [on, off] = [found.on, found.off].map(|seconds| doubles([seconds].into_iter()));
        Ok(list!(
            on = on,
            off = off,
            unexplained = from_spans(&found.unexplained),
            fix_times = doubles(recording.fix_times.iter().copied())
        ))
    })
}

pub fn to_sampling(sampling: &List) -> Outcome<(Vec<Period>, Vec<Silence>)> {
    let (periods, silences) = (part(sampling, "periods")?, part(sampling, "silences")?);
    let kinds = field(&periods, "sampling")?
        .as_string_vector()
        .unwrap_or_default();
    let cycles = numbers(&periods, "on")?
        .into_iter()
        .zip(numbers(&periods, "off")?);
    let periods = (to_spans(&periods)?.into_iter().zip(kinds).zip(cycles)).filter_map(
        |((span, kind), (on, off))| {
            Sampling::named(&kind).map(|sampling| Period {
                span,
                sampling,
                on,
                off,
                limit: DetectionLimit::default(),
            })
        },
    );
    let chances = numbers(&silences, "stay_chance")?;
    let silences = to_spans(&silences)?
        .into_iter()
        .zip(chances)
        .map(|(span, stay_chance)| Silence {
            span,
            cause: match stay_chance < 1.0 {
                true => Cause::Outage { stay_chance },
                false => Cause::Stay,
            },
        });
    Ok((periods.collect(), silences.collect()))
}

extendr_module! {
    mod sampling;
    fn rs_trace_coverage;
}
