//! The population prior on how long a journey takes.

/// Metres a second that no one exceeds.
pub const AIRLINER: f64 = 300.0;
/// Metres a second that a car reaches, and turns corners at, within a block.
pub const IN_TOWN: f64 = 13.0;

/// The seconds that a journey of `distance` metres might take: on foot up to 500 m, at about
/// 35 km/h over 20 km and 85 km/h over 100 km, and never faster than an airliner.
pub fn plausible_duration(distance: f64) -> f64 {
    distance / (1.3 * (distance / 500.0).powf(0.55)).clamp(1.3, 250.0)
}

/// The fewest seconds in which someone at rest gets `distance` metres away and stops: at 47 km/h
/// up to 750 m, 65 km/h over 2 km and 140 km/h over 20 km, or half an hour more than a plane flies.
pub fn least_duration(distance: f64) -> f64 {
    let overland = distance / (9.0 * (distance / 250.0).cbrt()).max(IN_TOWN);
    overland.min(1800.0 + distance / (0.9 * AIRLINER))
}
