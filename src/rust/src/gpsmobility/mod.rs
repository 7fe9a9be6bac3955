//! The bindings of the GPSmobility interface, whose traces are matrices on a plane.

use extendr_api::prelude::*;

mod features;
mod gaps;
mod matrix;
mod plane;
mod segment;

extendr_module! {
    mod gpsmobility;
    use gaps;
    use features;
    use plane;
    use segment;
}
