//! Between degrees, a matrix's coordinates and the engine's positions.

use extendr_api::prelude::*;
use mobimpute_core::geometry::{Position, Surface};
use mobimpute_core::trapezoid::{Bounds, Trapezoid};

use crate::convert::{Outcome, doubles, respond};
use crate::events::finite_columns;

/// Where the engine works on a matrix.
#[derive(Debug, Clone, Copy)]
pub enum Chart {
    /// On the matrix's own plane.
    Flat,
    /// On the sphere from which this trapezoid was made.
    Lifted(Trapezoid),
}

impl Chart {
    /// From a projection to lift by, or from no numbers.
    pub fn new(lift: &[f64]) -> Outcome<Self> {
        if lift.is_empty() {
            Ok(Self::Flat)
        } else {
            to_trapezoid(lift).map(Self::Lifted)
        }
    }

    pub fn surface(self) -> Surface {
        match self {
            Self::Flat => Surface::Plane,
            Self::Lifted(_) => Surface::Sphere,
        }
    }

    pub fn position(self, x: f64, y: f64) -> Position {
        match self {
            Self::Flat => Position::on_plane(x, y),
            Self::Lifted(plane) => {
                let (latitude, longitude) = plane.invert(x, y);
                Position::from_degrees(latitude, longitude)
            }
        }
    }

    pub fn coordinates(self, at: Position) -> (f64, f64) {
        match self {
            Self::Flat => (at.0[0], at.0[1]),
            Self::Lifted(plane) => {
                let (latitude, longitude) = at.degrees();
                plane.project(latitude, longitude)
            }
        }
    }
}

fn to_trapezoid(projection: &[f64]) -> Outcome<Trapezoid> {
    let &[south, north, west, width] = projection else {
        return Err("a projection must have four numbers".into());
    };
    Ok(Trapezoid::new(Bounds {
        south,
        north,
        west,
        width,
    }))
}

pub fn from_trapezoid(plane: &Trapezoid) -> [f64; 4] {
    let bounds = plane.bounds;
    [bounds.south, bounds.north, bounds.west, bounds.width]
}

/// The most that the plane may distort a length before the sphere takes over.
const TOLERANCE: f64 = 0.02;

pub fn is_distorted(plane: &Trapezoid) -> bool {
    plane.distortion() > TOLERANCE
}

fn two_columns(names: [&str; 2], pairs: &[(f64, f64)]) -> List {
    List::from_pairs([
        (names[0], doubles(pairs.iter().map(|pair| pair.0)).into()),
        (names[1], doubles(pairs.iter().map(|pair| pair.1)).into()),
    ])
}

#[extendr]
fn rs_plane_around(points: List) -> Robj {
    respond(|| {
        let points = finite_columns(&points, ["latitude", "longitude"])?;
        let bounds = Bounds::around(points.iter().map(|at| (at[0], at[1])));
        let plane = Trapezoid::new(bounds.ok_or("there is no position to project")?);
        Ok(from_trapezoid(&plane))
    })
}

// The largest relative error of a length, if it is too large to bear, and else 0.
#[extendr]
fn rs_plane_excess(projection: &[f64]) -> Robj {
    respond(|| {
        let plane = Some(to_trapezoid(projection)?).filter(is_distorted);
        Ok(plane.map_or(0.0, |plane| plane.distortion()))
    })
}

#[extendr]
fn rs_plane_project(projection: &[f64], latitude: &[f64], longitude: &[f64]) -> Robj {
    respond(|| {
        let plane = to_trapezoid(projection)?;
        let pairs = latitude.iter().zip(longitude);
        let pairs: Vec<_> = pairs.map(|(&a, &b)| plane.project(a, b)).collect();
        Ok(two_columns(["x", "y"], &pairs))
    })
}

#[extendr]
fn rs_plane_invert(projection: &[f64], x: &[f64], y: &[f64]) -> Robj {
    respond(|| {
        let plane = to_trapezoid(projection)?;
        let pairs: Vec<_> = x.iter().zip(y).map(|(&x, &y)| plane.invert(x, y)).collect();
        Ok(two_columns(["latitude", "longitude"], &pairs))
    })
}

extendr_module! {
    mod plane;
    fn rs_plane_around;
    fn rs_plane_excess;
    fn rs_plane_invert;
    fn rs_plane_project;
}
