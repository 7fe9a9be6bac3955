//! The model of travel modes, for the script that fits it.

use extendr_api::prelude::*;
use mobimpute_core::geometry::Surface;
use mobimpute_core::measure::modes::evidence::{Evidence, evidence};
use mobimpute_core::measure::modes::model::ModeModel;
use mobimpute_core::measure::modes::probabilities;

use crate::convert::{doubles, from_handle, respond, to_handle};
use crate::events::{to_events, to_spans};

// A handle to the evidence of each flight of one completed trace.
#[extendr]
fn rs_mode_evidence(events: List, observed: List) -> Robj {
    respond(|| {
        let (events, observed) = (to_events(&events)?, to_spans(&observed)?);
        Ok(to_handle(evidence(
            &events,
            Surface::Sphere,
            Some(&observed),
        )))
    })
}

// The three probabilities of each flight in turn, under a model with the given numbers.
#[extendr]
fn rs_mode_probabilities(evidence: Robj, values: &[f64]) -> Robj {
    respond(|| {
        let mut model = ModeModel::FITTED;
        let places = model.values_mut();
        if places.len() != values.len() {
            return Err(format!("the model has {} numbers", places.len()));
        }
        places
            .into_iter()
            .zip(values)
            .for_each(|(place, &value)| *place = value);
        let chances = probabilities(&from_handle::<Vec<Evidence>>(&evidence)?, &model);
        Ok(doubles(chances.as_flattened().iter().copied()))
    })
}

extendr_module! {
    mod modes;
    fn rs_mode_evidence;
    fn rs_mode_probabilities;
}
