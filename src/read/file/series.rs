//! A Fourier series, written out with one term a line.

use super::named::NamedFormula;
use crate::decimal::Decimal;

/// Adds to a sum whose text so far ends in `=` or in a term. The angle is a sum of multiples of variables.
#[inline(never)]
pub(super) fn add_term(sum: &mut NamedFormula, factor: f64, is_sine: bool, angle: &[(isize, char)]) {
    let is_constant = angle.iter().all(|part| part.0 == 0);
    if factor == 0.0 || (is_constant && is_sine) {
        return;
    }
    let sign = |is_negative: bool, is_first: bool| match (is_negative, is_first) {
        (true, true) => "-",
        (false, true) => "",
        (true, false) => " - ",
        (false, false) => " + ",
    };
    let is_first = sum.formula.ends_with('=');
    let gap = if is_first { " " } else { "\n " };
    sum.write(format_args!("{gap}{}{:?}", sign(factor < 0.0, is_first), Decimal(factor.abs())));
    if is_constant {
        return;
    }
    sum.write(format_args!(" {}(", if is_sine { "sin" } else { "cos" }));
    for &(multiple, variable) in angle.iter().filter(|part| part.0 != 0) {
        sum.write(format_args!("{}", sign(multiple < 0, sum.formula.ends_with('('))));
        if multiple.unsigned_abs() != 1 {
            sum.write(format_args!("{}", multiple.unsigned_abs()));
        }
        sum.formula.push(variable);
    }
    sum.formula.push(')');
}

/// Whether it had any term.
pub(super) fn end_sum(sum: &mut NamedFormula) -> bool {
    let is_empty = sum.formula.ends_with('=');
    sum.write(format_args!("{}\n", if is_empty { " 0" } else { "" }));
    !is_empty
}
