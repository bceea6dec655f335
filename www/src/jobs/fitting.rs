//! The search for a tolerance, where a formula needs one and has none.

use super::call::is_too_dense;
use super::probe::Probe;
use super::{Call, Extent, fault};
use crate::numbers::rounded;
use harmonet::{Result, Shape};

/// The share of its size within which a curve, a patch and a volume are fitted: unseen on a screen, and quick.
const FINENESS: [f64; 3] = [1e-4, 1e-3, 2e-3];
/// By how much the tolerance is widened where it is out of reach. Past the last, a fit is no picture of the formula.
const WIDENINGS: [f64; 4] = [1.0, 4.0, 12.0, 40.0];
/// A first try only has to show the ranges, and is quickest where anything goes.
const ROUGH: f64 = 1e100;
/// Points from which the size is taken.
const SAMPLES: u32 = 64;
/// Multiples of these spread evenly over the ranges, and keep no step with a wave: the roots of 2, 3 and 5.
const STRIDES: [f64; 3] = [std::f64::consts::SQRT_2, 1.732_050_807_568_877, 2.236_067_977_499_79];

impl Call {
    /// Exact if that can be, and else within the given tolerance, or one that suits the size.
    pub(super) fn describe_somehow(&self) -> Result<(Self, Shape)> {
        let mut result = self.clone().describe();
        if self.tolerance.is_some() || !calls_for_more(&result) {
            return result;
        }
        let rough = Self { mixed: false, ..self.within(ROUGH) }.describe()?.1;
        let fitting = self.size(&rough) * FINENESS[rough.axes().len().min(3) - 1];
        for widening in WIDENINGS {
            result = self.within(rounded(fitting * widening, 1)).describe();
            // A surface may bridge a small jump. A curve should show it.
            let is_small_jump = rough.axes().len() > 1 && result.as_ref().is_err_and(fault::is_jump);
            if !calls_for_more(&result) && !is_small_jump {
                break;
            }
        }
        result
    }

    /// Of the formula itself, since a rough fit may have had its sides closed up.
    fn size(&self, rough: &Shape) -> f64 {
        let domain = rough.axes().iter().map(|axis| (axis.name().into(), axis.range())).collect();
        let call = Self { domain, ..self.clone() };
        let (probe, mut extent) = (Probe::new(&call), Extent::EMPTY);
        for i in (1..=SAMPLES).map(f64::from) {
            let place =
                |((_, [start, end]), stride): (&(String, [f64; 2]), &f64)| start + (end - start) * (i * stride).fract();
            let at: Vec<f64> = call.domain.iter().zip(STRIDES.iter().cycle()).map(place).collect();
            extent = probe.point(&at).map_or(extent, |point| extent.with_point(point));
        }
        Some(extent.size()).filter(|size| size.is_normal()).unwrap_or(1.0)
    }
}

/// Whether a tolerance, or a wider one, may help.
fn calls_for_more(result: &Result<(Call, Shape)>) -> bool {
    result.as_ref().map_or_else(fault::is_inexact, |own| is_too_dense(&own.1))
}
