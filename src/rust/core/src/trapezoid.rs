//! The paper's plane: a person's bounding box, laid flat as a trapezoid.
//!
//! The paper scales latitude and longitude to 0..1. The same map is written here in angles from
//! the south-west corner, so that a box without height or width divides by nothing.

use crate::geometry::EARTH_RADIUS;

/// Degrees. The box may cross the 180th meridian.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub south: f64,
    pub north: f64,
    pub west: f64,
    /// Degrees from `west` to the eastern side.
    pub width: f64,
}

impl Bounds {
    /// The smallest box around pairs of latitude and longitude; `None` without any.
    pub fn around(points: impl Iterator<Item = (f64, f64)>) -> Option<Self> {
        let (latitudes, mut longitudes): (Vec<f64>, Vec<f64>) =
            points.map(|(north, east)| (north, wrap(east))).unzip();
        longitudes.sort_unstable_by(f64::total_cmp);
        let (first, last) = (*longitudes.first()?, *longitudes.last()?);
        let across = longitudes
            .windows(2)
            .map(|pair| (pair[1], 360.0 - (pair[1] - pair[0])));
        let (west, width) = std::iter::once((first, last - first))
            .chain(across)
            .min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(Self {
            south: latitudes.iter().copied().reduce(f64::min)?,
            north: latitudes.iter().copied().reduce(f64::max)?,
            west,
            width,
        })
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Trapezoid {
    pub bounds: Bounds,
    /// What the cosine of the latitude loses for each radian north, along the box.
    taper: f64,
    /// The trapezoid's height over the length of its slanting side.
    upright: f64,
}

impl Trapezoid {
    pub fn new(bounds: Bounds) -> Self {
        let half = (bounds.north - bounds.south).to_radians() / 2.0;
        let middle = bounds.south.to_radians() + half;
        let taper = middle.sin() * if half > 0.0 { half.sin() / half } else { 1.0 };
        let squared = 1.0 - (taper * bounds.width.to_radians() / 2.0).powi(2);
        // No trapezoid has the sides of a very wide box. Its true height keeps the map reversible.
        let upright = if squared > 1e-4 { squared.sqrt() } else { 1.0 };
        Self {
            bounds,
            taper,
            upright,
        }
    }

    /// Metres right and up from the south-west corner.
    pub fn project(&self, latitude: f64, longitude: f64) -> (f64, f64) {
        let Bounds { west, width, .. } = self.bounds;
        let north = (latitude - self.bounds.south).to_radians();
        let east = (wrap(longitude - west - width / 2.0) + width / 2.0).to_radians();
        let x = self.indent(north) + east * self.parallel(north);
        (EARTH_RADIUS * x, EARTH_RADIUS * north * self.upright)
    }

    /// Latitude and longitude.
    pub fn invert(&self, x: f64, y: f64) -> (f64, f64) {
        let north = y / (EARTH_RADIUS * self.upright);
        let east = match self.parallel(north) {
            pole if pole.abs() < 1e-12 => 0.0,
            parallel => (x / EARTH_RADIUS - self.indent(north)) / parallel,
        };
        (
            (self.bounds.south + north.to_degrees()).clamp(-90.0, 90.0),
            wrap(self.bounds.west + east.to_degrees()),
        )
    }

    /// The largest relative error of a short length anywhere in the box, in any direction.
    pub fn distortion(&self) -> f64 {
        const STEPS: u8 = 16;
        let Bounds { south, north, .. } = self.bounds;
        // The shear is greatest along the western and eastern sides.
        let shear = self.taper * self.bounds.width.to_radians() / 2.0;
        let error = |step: u8| {
            let up = ((north - south) * f64::from(step) / f64::from(STEPS)).to_radians();
            let across = self.parallel(up).max(1e-9) / (south.to_radians() + up).cos().max(1e-9);
            // The singular values of the Jacobian [[across, shear], [0, upright]].
            let mean = (across + self.upright).hypot(shear) / 2.0;
            let spread = (across - self.upright).hypot(shear) / 2.0;
            (mean - 1.0).abs() + spread
        };
        (0..=STEPS).map(error).fold(0.0, f64::max)
    }

    /// How far the western side has leant in, `north` radians up, in Earth radii.
    fn indent(&self, north: f64) -> f64 {
        north * self.taper * self.bounds.width.to_radians() / 2.0
    }

    /// The length that the plane gives to a radian of longitude, `north` radians up.
    fn parallel(&self, north: f64) -> f64 {
        self.bounds.south.to_radians().cos() - self.taper * north
    }
}

fn wrap(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 {
        degrees
    } else {
        (degrees + 180.0).rem_euclid(360.0) - 180.0
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::{Position, Surface};
    use crate::testing::seeded;

    const DEGREE: f64 = EARTH_RADIUS * std::f64::consts::PI / 180.0;

    fn around(points: &[(f64, f64)]) -> Trapezoid {
        Trapezoid::new(Bounds::around(points.iter().copied()).unwrap())
    }

    fn assert_near(got: (f64, f64), want: (f64, f64)) {
        let error = (got.0 - want.0).hypot(got.1 - want.1);
        assert!(error < 1e-5, "{got:?} is not {want:?}");
    }

    #[test]
    fn follows_the_papers_formula_in_both_hemispheres() {
        for south in [41.0f64, -43.0] {
            let plane = around(&[(south, 10.0), (south + 2.0, 13.0)]);
            let width = |latitude: f64| 3.0 * DEGREE * latitude.to_radians().cos();
            let (d1, d2, d3) = (2.0 * DEGREE, width(south + 2.0), width(south));
            let (u, v) = (0.25, 2.0 / 3.0);
            let x = u * (d3 - d2) / 2.0 + v * (d3 * (1.0 - u) + d2 * u);
            let y = u * (d1 * d1 - ((d3 - d2) / 2.0).powi(2)).sqrt();
            assert_near(plane.project(south + 0.5, 12.0), (x, y));
        }
    }

    #[test]
    fn a_box_may_lack_height_or_width() {
        assert_near(around(&[(60.0, 5.0)]).project(60.0, 5.0), (0.0, 0.0));
        let flat = around(&[(60.0, 5.0), (60.0, 6.0)]);
        assert_near(flat.project(60.0, 6.0), (DEGREE / 2.0, 0.0));
        let thin = around(&[(60.0, 5.0), (61.0, 5.0)]);
        assert_near(thin.project(61.0, 5.0), (0.0, DEGREE));
    }

    #[test]
    fn a_box_crosses_the_180th_meridian() {
        let plane = around(&[(0.0, 179.5), (0.0, -179.5)]);
        assert_near(plane.project(0.0, -179.5), (DEGREE, 0.0));
    }

    #[test]
    fn a_box_too_wide_for_a_trapezoid_keeps_its_height() {
        let plane = around(&[(60.0, -90.0), (61.0, 0.0), (60.0, 85.0)]);
        assert!((plane.project(61.0, 0.0).1 - DEGREE).abs() < 1e-6);
        assert!(plane.distortion() > 0.5);
    }

    #[test]
    fn distortion_is_the_worst_error_of_a_short_step() {
        let plane = around(&[(40.0, 0.0), (44.0, 10.0)]);
        let error = |latitude: f64, bearing: u8| {
            let (north, east) = f64::from(bearing).to_radians().sin_cos();
            let (a, b) = ((latitude, 0.0), (latitude + north * 1e-4, east * 1e-4));
            let (p, q) = (plane.project(a.0, a.1), plane.project(b.0, b.1));
            let [a, b] = [a, b].map(|at| Position::from_degrees(at.0, at.1));
            ((p.0 - q.0).hypot(p.1 - q.1) / Surface::Sphere.distance(a, b) - 1.0).abs()
        };
        let steps = (0..180).flat_map(|bearing| [40.0, 42.0, 44.0].map(|at| error(at, bearing)));
        assert!((steps.fold(0.0, f64::max) - plane.distortion()).abs() < 1e-4);
    }

    proptest! {
        #![proptest_config(seeded(200))]
        #[test]
        fn inverts(points in prop::collection::vec((-89.0..89.0, -180.0..180.0), 1..6)) {
            let plane = around(&points);
            for &(latitude, longitude) in &points {
                let (x, y) = plane.project(latitude, longitude);
                assert_near(plane.invert(x, y), (latitude, longitude));
            }
        }
    }
}
