//! A formula's point at given parameters. The library evaluates only shapes, so one that is a point is described.

use super::{Call, fault, in_space};
use glam::DVec3;
use harmonet::ErrorCode;
use std::fmt::Write;

/// The share of each range that is described where the variables cannot be set to numbers.
const SPECK: f64 = 1e-8;

pub(super) struct Probe<'a> {
    call: &'a Call,
    /// The formula in plain notation, without the lines that make variables of the names in the call's domain.
    definitions: String,
}

impl<'a> Probe<'a> {
    pub fn new(call: &'a Call) -> Self {
        let plain = call.formula().read().map(|reading| reading.text).unwrap_or_default();
        let declares = |line: &str, name: &str| {
            line.strip_prefix(name).is_some_and(|rest| rest.starts_with(" in [") || rest.starts_with(" = symbols("))
        };
        let kept: Vec<&str> =
            plain.lines().filter(|line| !call.domain.iter().any(|own| declares(line, &own.0))).collect();
        Self { call, definitions: kept.join("\n") }
    }

    /// With one parameter for each range of the domain. `None` where the formula has no value.
    pub fn point(&self, at: &[f64]) -> Option<DVec3> {
        let mut text = String::new();
        for ((name, _), value) in self.call.domain.iter().zip(at) {
            let _ = writeln!(text, "{name} = {value:e}");
        }
        let text = text + &self.definitions + "\nprobe in [0, 1]";
        let constant = Call { text, degrees: self.call.degrees, ..Call::default() }.formula().describe();
        let shape = match constant {
            Ok(shape) if shape.axes().len() == 1 => shape,
            Err(error)
                if matches!(error.code(), ErrorCode::Pole | ErrorCode::Domain) && fault::unranged(&error).is_none() =>
            {
                return None;
            }
            _ => self.speck(at).formula().describe().ok()?,
        };
        Some(in_space(&shape.points()[..shape.dimension()]))
    }

    /// This takes a fit, and so is a hundred times as slow.
    fn speck(&self, at: &[f64]) -> Call {
        let mut call = Call { one_piece: false, ..self.call.within(1e3) };
        for ((_, ends), &at) in call.domain.iter_mut().zip(at) {
            *ends = [at, at + SPECK * (ends[1] - ends[0]).max(at.abs())];
        }
        call
    }
}
