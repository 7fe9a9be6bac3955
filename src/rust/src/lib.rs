//! The R bindings: they convert R values and call the core, nothing else.

use extendr_api::prelude::*;

mod clock;
mod convert;
mod events;
mod fixes;
mod impute;
mod job;
mod measure;
mod places;
mod simulate;
mod trace;

extendr_module! {
    mod mobimpute;
    use clock;
    use fixes;
    use impute;
    use job;
    use measure;
    use places;
    use simulate;
    use trace;
}
