//! Zones, from the flat tables that R's `native_zones()` makes.

use extendr_api::prelude::*;
use mobimpute_core::geometry::Surface;
use mobimpute_core::measure::zones::{Area, Zones};

use crate::convert::{Outcome, field, numbers, part};
use crate::events::{finite_columns, to_positions};

const INVALID: &str = "the tables of `zones` do not fit together";

/// `zones` is empty, or has `columns` and either the `radii` of rings round home, or `circles`,
/// `rings` and their `corners`. Zones are numbered from 1, and the rings of a polygon are neighbours.
pub fn to_zones(zones: &List) -> Outcome<Zones> {
    if zones.is_empty() {
        return Ok(Zones::default());
    }
    let names = field(zones, "columns")?.as_string_vector().ok_or(INVALID)?;
    if let Ok(radii) = numbers(zones, "radii") {
        if names.len() != radii.len() + 1 {
            return Err(INVALID.into());
        }
        return Ok(Zones::round_home(names, radii));
    }
    let index = |zone: f64| (zone as usize).checked_sub(1).filter(|&i| i < names.len());
    let (mut areas, circles) = (Vec::new(), part(zones, "circles")?);
    let sizes = finite_columns(&circles, ["zone", "radius"])?;
    for (centre, [zone, radius]) in to_positions(&circles)?.into_iter().zip(sizes) {
        let circle = Area::circle(centre, radius, Surface::Sphere);
        areas.push((index(zone).ok_or(INVALID)?, circle));
    }
    let mut corners = to_positions(&part(zones, "corners")?)?.into_iter();
    let rings = finite_columns(&part(zones, "rings")?, ["zone", "polygon", "size"])?;
    for polygon in rings.chunk_by(|a, b| a[1] == b[1]) {
        let ring = |ring: &[f64; 3]| corners.by_ref().take(ring[2] as usize).collect();
        let rings: Vec<_> = polygon.iter().map(ring).collect();
        let zone = index(polygon[0][0]).ok_or(INVALID)?;
        areas.push((zone, Area::polygon(&rings, Surface::Sphere)));
    }
    Ok(Zones::new(names, areas))
}
