//! The R bindings: they convert R values and call the core, nothing else.

use extendr_api::prelude::*;

mod addition;
mod clock;
mod convert;
mod diary;
mod events;
mod fixes;
mod gpsmobility;
mod impute;
mod job;
mod measure;
mod method;
mod modes;
mod past;
mod places;
mod positions;
mod read;
mod read_input;
mod read_output;
mod read_study;
mod read_texts;
mod sampling;
mod simulate;
mod trace;

extendr_module! {
    mod mobimpute;
    use addition;
    use clock;
    use diary;
    use fixes;
    use gpsmobility;
    use impute;
    use job;
    use measure;
    use method;
    use modes;
    use places;
    use positions;
    use read;
    use read_study;
    use read_texts;
    use sampling;
    use simulate;
    use trace;
}
