//! A person's habits, and the outings of each day.

use super::motion::{Gait, Itinerary};
use super::town::{Crossing, HOME, Town, blocks_between, somewhere};
use super::{Purpose, between, stream_for};
use crate::clock::{Clock, DAY, HOUR};
use crate::random::{Stream, accumulate, normal, pick, uniform};

const MINUTE: f64 = 60.0;
/// The longest way that is walked, in blocks.
const WALKABLE: i32 = 13;

/// Places to go to in turn from home, with the seconds spent at each. Then the person goes home.
struct Outing {
    /// Seconds after local midnight; later if the person is still out.
    leave: f64,
    visits: Vec<(Crossing, f64)>,
}

pub struct Person {
    town: Town,
    work: Crossing,
    lunch: [Crossing; 2],
    /// Shops and friends, the favourite first.
    haunts: Vec<Crossing>,
    /// Seconds after local midnight.
    leaves_for_work: f64,
    walking: Gait,
    driving: Gait,
}

impl Person {
    pub fn new(seed: u64) -> Self {
        let rng = &mut stream_for(seed, Purpose::Habits, 0);
        let work = somewhere(HOME, 3_000.0, 8_000.0, rng);
        let ranges = [
            (550.0, 900.0),
            (1_500.0, 3_000.0),
            (600.0, 1_000.0),
            (2_000.0, 5_000.0),
            (1_500.0, 4_000.0),
            (4_000.0, 9_000.0),
        ];
        Self {
            town: Town::new(seed),
            work,
            lunch: [(); 2].map(|()| somewhere(work, 500.0, 800.0, rng)),
            haunts: Vec::from(ranges.map(|(near, far)| somewhere(HOME, near, far, rng))),
            leaves_for_work: between(7.0, 8.75, rng) * HOUR,
            walking: Gait::walking(between(1.2, 1.5, rng)),
            driving: Gait::driving(between(10.0, 14.0, rng)),
        }
    }

    /// The true path on a local day. An outing that would not end by 23:45 is given up.
    pub fn live(&self, day: i64, activity: f64, clock: &Clock, mut rng: Stream) -> Itinerary {
        let instant = |time_of_day: f64| clock.first_instant(day as f64 * DAY + time_of_day);
        let mut track = Itinerary::at_home(instant(0.0));
        for outing in self.plan(day, activity, &mut rng) {
            let rested = track.end() + between(15.0, 40.0, &mut rng) * MINUTE;
            let away = self.go(&outing, instant(outing.leave).max(rested), &mut rng);
            if away.end() < instant(23.75 * HOUR) {
                track.append(away);
            }
        }
        track
    }

    fn go(&self, outing: &Outing, leave: f64, rng: &mut Stream) -> Itinerary {
        let mut track = Itinerary::at_home(leave);
        let mut here = HOME;
        for &(place, seconds) in outing.visits.iter().chain(&[(HOME, 0.0)]) {
            if place != here {
                let near = blocks_between(here, place) <= WALKABLE;
                let gait = if near { self.walking } else { self.driving };
                track.travel(&self.town.route(here, place), gait, rng);
            }
            track.stay(seconds);
            here = place;
        }
        track
    }

    fn plan(&self, day: i64, activity: f64, rng: &mut Stream) -> Vec<Outing> {
        // 1 January 1970 was a Thursday.
        let weekend = (day + 3).rem_euclid(7) >= 5;
        let works = !weekend && uniform(rng) < activity;
        let mut outings = Vec::new();
        if works {
            outings.push(self.workday(activity, rng));
        } else if weekend && uniform(rng) < 0.35 * activity {
            let far = somewhere(HOME, 7_000.0, 16_000.0, rng);
            outings.push(Outing {
                leave: between(9.0, 12.0, rng) * HOUR,
                visits: vec![(far, between(1.5, 4.0, rng) * HOUR)],
            });
        }
        let (usual, earliest) = if works { (0.6, 17.5) } else { (1.8, 9.0) };
        for _ in 0..(usual * activity + uniform(rng)) as usize {
            let leave = between(earliest, 20.0, rng) * HOUR;
            let mut visits = vec![self.errand(rng)];
            if uniform(rng) < 0.3 {
                visits.push(self.errand(rng));
            }
            outings.push(Outing { leave, visits });
        }
        outings.sort_by(|first, second| first.leave.total_cmp(&second.leave));
        outings
    }

    fn workday(&self, activity: f64, rng: &mut Stream) -> Outing {
        let mut visits = vec![(self.work, between(3.5, 4.3, rng) * HOUR)];
        if uniform(rng) < 0.5 * activity {
            let lunch = self.lunch[usize::from(uniform(rng) < 0.3)];
            visits.push((lunch, between(20.0, 45.0, rng) * MINUTE));
        }
        visits.push((self.work, between(3.3, 4.5, rng) * HOUR));
        if uniform(rng) < 0.3 * activity {
            visits.push(self.errand(rng));
        }
        Outing {
            leave: self.leaves_for_work + 12.0 * MINUTE * normal(rng),
            visits,
        }
    }

    /// Mostly a haunt, now and then somewhere new.
    fn errand(&self, rng: &mut Stream) -> (Crossing, f64) {
        let place = if uniform(rng) < 0.1 {
            somewhere(HOME, 600.0, 6_000.0, rng)
        } else {
            let liking = (0..self.haunts.len()).map(|rank| 1.0 / (rank as f64 + 2.0));
            self.haunts[pick(&accumulate(liking), rng)]
        };
        (place, 25.0 * MINUTE * (0.7 * normal(rng)).exp())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(32))]

        #[test]
        fn a_day_runs_from_home_to_home_without_a_jump(
            seed: u64, day in -9_i64..9, activity in 0.0..10.0,
        ) {
            let rng = stream_for(seed, Purpose::Day, 0);
            let track = Person::new(seed).live(day, activity, &Clock::utc(), rng);
            let mut last = [0.0, 0.0];
            for second in 0..86_400 {
                let here = track.position(day as f64 * DAY + f64::from(second));
                // The fastest driver cruises at 14 m/s, and exceeds that by half at most.
                prop_assert!((here[0] - last[0]).hypot(here[1] - last[1]) < 21.0);
                last = here;
            }
            prop_assert_eq!(last, [0.0, 0.0]);
        }
    }
}
