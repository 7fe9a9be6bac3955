//! The R bindings: they convert R values and call the core, nothing else.

use extendr_api::prelude::*;

mod clock;
mod convert;
mod fixes;
mod job;
mod simulate;

extendr_module! {
    mod mobimpute;
    use clock;
    use fixes;
    use job;
    use simulate;
}
