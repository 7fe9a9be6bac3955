//! The population prior on how long a journey takes.

use crate::constants::travel::*;

/// The seconds that a journey of `distance` metres might take: on foot up to 500 m, at about
/// 35 km/h over 20 km and 85 km/h over 100 km, and never faster than an airliner.
pub fn plausible_duration(distance: f64) -> f64 {
    distance / (WALKING * (distance / WALKED).powf(SPEED_GROWTH)).clamp(WALKING, CRUISING)
}

/// The fewest seconds in which someone at rest gets `distance` metres away and stops: at 47 km/h
/// up to 750 m, 65 km/h over 2 km and 140 km/h over 20 km, or half an hour more than a plane flies.
pub fn least_duration(distance: f64) -> f64 {
    let overland = distance / (QUICKEST_KM * (distance / 1000.0).cbrt()).max(IN_TOWN);
    overland.min(BOARDING + distance / AIRLINER)
}
