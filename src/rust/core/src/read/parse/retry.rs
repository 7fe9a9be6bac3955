//! Some things show only once a file is read: which column has sound times, whether day or month
//! comes first, what `id` stands for. The file is then read again, which spares the usual case.

use super::parsed::Parsed;
use crate::read::decode::moment::DateOrder;
use crate::read::options::Options;
use crate::read::problem::Problem;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Attempt {
    /// Which of the columns that could hold times to use; 0 is the likeliest.
    pub time: usize,
    pub date_order: Option<DateOrder>,
    pub ignore_id: bool,
    /// Which of the columns that could name people to use.
    pub id: usize,
    /// Some time of day has five or six digits, so none is `hhmm`.
    pub hhmmss: bool,
    /// The starts and ends in the rows are not those of visits.
    pub no_visits: bool,
    /// Local times may stay as they are, until their person's clock is known.
    pub clock_later: bool,
    /// Stop at the first row.
    pub peek: bool,
}

/// The first reading of a file that holds together.
pub fn settle(
    options: &Options,
    parse: impl Fn(Attempt) -> Result<Parsed, Problem>,
) -> Result<Parsed, Problem> {
    let mut attempt = Attempt {
        date_order: options.date_order,
        ignore_id: options.ignores_ids(),
        ..Attempt::default()
    };
    let mut failures = Vec::new();
    loop {
        let outcome = match parse(attempt) {
            Err(doubt @ Problem::NeedsDateOrder(_)) => in_any_order(attempt, &parse, doubt),
            outcome => outcome,
        };
        match outcome {
            Err(Problem::RowLabels | Problem::StudyLabel | Problem::EmptyIds) if attempt.id < 8 => {
                attempt.id += 1
            }
            Err(Problem::SixDigitTimes) if !attempt.hhmmss => attempt.hhmmss = true,
            Err(Problem::NoVisits) if !attempt.no_visits => attempt.no_visits = true,
            Err(Problem::NoTime) => {
                let needs_zone = |problem: &Problem| matches!(problem, Problem::NeedsZone(_));
                if options.spool.is_some()
                    && !attempt.clock_later
                    && failures.iter().any(needs_zone)
                {
                    (attempt.clock_later, attempt.time) = (true, 0);
                    failures.clear();
                    continue;
                }
                let telling = failures.iter().position(Problem::needs_argument);
                let failure = failures.into_iter().nth(telling.unwrap_or(0));
                return Err(failure.unwrap_or(Problem::NoTime));
            }
            Err(problem) if problem.needs_argument() || matches!(problem, Problem::BadTimes(_)) => {
                failures.push(problem);
                attempt.time += 1;
            }
            outcome => return outcome,
        }
    }
}

/// The dates settle their order if only one fits them all, or if it makes no difference.
fn in_any_order(
    attempt: Attempt,
    parse: impl Fn(Attempt) -> Result<Parsed, Problem>,
    doubt: Problem,
) -> Result<Parsed, Problem> {
    let (mut found, mut misfit) = (None::<Parsed>, None);
    for order in [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd] {
        let date_order = Some(order);
        match parse(Attempt {
            date_order,
            ..attempt
        }) {
            Ok(parsed)
                if found
                    .as_ref()
                    .is_some_and(|one| one.time_digest != parsed.time_digest) =>
            {
                return Err(doubt);
            }
            Ok(parsed) => found = Some(parsed),
            Err(problem @ Problem::BadTimes(_)) => misfit = misfit.or(Some(problem)),
            Err(problem) => return Err(problem),
        }
    }
    found.ok_or(misfit.unwrap_or(doubt))
}
