//! Times each stage on one thread, on a simulated month: a fix a second, 2 minutes on and 10 off.

use std::fmt::Write;
use std::time::Duration;

use criterion::Criterion;
use mobimpute_core::bootstrap::measure_each;
use mobimpute_core::clock::{Clock, DAY};
use mobimpute_core::control::{Control, with_threads};
use mobimpute_core::event::Span;
use mobimpute_core::fixes::Fixes;
use mobimpute_core::impute::Method;
use mobimpute_core::impute::paper::kernel::Spread;
use mobimpute_core::measure::catalogue::standard_names;
use mobimpute_core::measure::window::Window;
use mobimpute_core::measure::zones::Zones;
use mobimpute_core::measure::{Context, Meter};
use mobimpute_core::places::{HomeRule, PlaceRule, Places};
use mobimpute_core::read::{Options, read_bytes};
use mobimpute_core::segment::Trace;
use mobimpute_core::segment::from_fixes::TraceRules;
use mobimpute_core::simulate::{Scenario, simulate};

const FIRST_DAY: i64 = 19_814;
const DAYS: i64 = 28;

fn csv(control: &Control) -> String {
    let scenario = Scenario {
        seed: 1,
        clock: Clock::utc(),
        first_day: FIRST_DAY,
        activity: vec![1.0; DAYS as usize],
        interval: 1.0,
        noise: 3.0,
        home: [42.3, -71.2],
    };
    let fixes = simulate(&scenario, control).unwrap();
    let mut text = String::from("timestamp,latitude,longitude,accuracy\n");
    for i in (0..fixes.len()).filter(|&i| fixes.time[i] % 720.0 < 120.0) {
        let (time, accuracy) = (1000.0 * fixes.time[i], fixes.accuracy[i]);
        let (latitude, longitude) = (fixes.latitude[i], fixes.longitude[i]);
        writeln!(text, "{time},{latitude:.7},{longitude:.7},{accuracy:.1}").unwrap();
    }
    text
}

fn segment(fixes: &Fixes, control: &Control) -> Trace {
    Trace::from_fixes(fixes, &TraceRules::default(), control).unwrap()
}

fn time_stages(c: &mut Criterion) {
    let (control, clock) = (&Control::default(), &Clock::utc());
    let text = csv(control);
    let read = || read_bytes(text.as_bytes(), &Options::default()).unwrap();
    c.bench_function("read and clean", |b| b.iter(read));
    let fixes = read().people.remove(0).fixes;
    c.bench_function("segment", |b| b.iter(|| segment(&fixes, control)));
    let trace = &segment(&fixes, control);

    let mut events = Vec::new();
    for name in ["LI", "TL", "GL", "GLC", "matched"] {
        let method = Method::named(
            name,
            Spread {
                scale: 10.0,
                df: 1.0,
            },
        )
        .unwrap();
        let prepare = || method.prepare(trace, clock, 1, control).unwrap();
        c.bench_function(&format!("prepare {name}"), |b| b.iter(prepare));
        let (imputer, mut draw) = (prepare(), 0);
        let mut next = || {
            draw += 1;
            imputer.complete(draw, false, &mut events, control).unwrap();
        };
        next();
        c.bench_function(&format!("one draw of {name}"), |b| b.iter(&mut next));
    }

    let rule = PlaceRule {
        radius: 200.0,
        min_pause: 600.0,
        passing: false,
    };
    let places = || Places::find(&trace.events, trace.surface, clock, rule, &HomeRule::Moving);
    c.bench_function("places", |b| b.iter(places));
    let window = |day: i64| {
        let start = day as f64 * DAY;
        Window::new(
            Span {
                start,
                end: start + DAY,
            },
            Some(start),
            trace,
        )
    };
    let windows: Vec<Window> = (FIRST_DAY..FIRST_DAY + DAYS).map(window).collect();
    let context = Context {
        surface: trace.surface,
        clock,
        places: &places(),
        zones: &Zones::default(),
        observed: trace.observed.as_deref(),
        earlier: None,
        control,
    };
    let (meter, draws) = (
        [Meter::new(context, &windows, &standard_names())],
        [(0, events)],
    );
    c.bench_function("measure one draw", |b| {
        b.iter(|| measure_each(&draws, &meter, &[]))
    });
}

fn main() {
    let run = || {
        let criterion = Criterion::default().measurement_time(Duration::from_secs(2));
        time_stages(&mut criterion.sample_size(20).configure_from_args());
    };
    with_threads(1, run).unwrap();
}
