//! A table of coils, as simsopt's `CurveXYZFourier.load_curves_from_file` reads it: a row for each harmonic from 0 up,
//! and for each coil the six columns sin x, cos x, sin y, cos y, sin z, cos z.

use super::fortran::{misfit, number};
use super::named::NamedFormula;
use super::series::{add_term, end_sum};
use crate::collect::{Collect, Push};
use crate::cut::Cut;
use crate::error::{Result, require};
use crate::limits::require_order;
use crate::read::text::{has_one_of, is_one_of, leading};

const COLUMNS: usize = 6;
/// A title may hold a number or two. A damaged row still has this many for each word that is none.
const NUMBERS_PER_WORD: usize = 3;
/// A fit may leave this share of the largest coefficient where there should be a zero.
const ROUNDING: f64 = 1e-9;
const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!"];

struct Table {
    values: Vec<f64>,
    width: usize,
    first_line: usize,
}

/// None, if the text is no table.
pub(super) fn read(text: &str) -> Result<Vec<NamedFormula>> {
    let mut coils = Vec::new();
    let Some(Table { values, width, first_line }) = table(text)? else { return Ok(coils) };
    require!(
        width.is_multiple_of(COLUMNS),
        Format,
        "line {first_line} has {width} numbers, but a table of coils has six columns for each: sin and cos of x, y and z"
    );
    let rows = values.len() / width;
    require!(rows > 1, Format, "the table has one row, but coils need one for each harmonic from 0 up");
    require_order(rows - 1)?;
    let largest = values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    for first in (0..width / COLUMNS).map(|coil| coil * COLUMNS) {
        let mut coil = NamedFormula::new(format!("coil {}", coils.len() + 1), "t in [0, 2pi]\n".into());
        for (place, coordinate) in ['x', 'y', 'z'].into_iter().enumerate() {
            let sine = first + 2 * place;
            require!(
                values[sine].abs() <= ROUNDING * largest,
                Format,
                "line {first_line}: column {} is the sine of harmonic 0, but is not 0: a row is missing, or cosine comes before sine",
                sine + 1
            );
            coil.write(format_args!("{coordinate} ="));
            for term in 0..2 * rows {
                let (harmonic, side) = (term / 2, term % 2);
                add_term(&mut coil, values[harmonic * width + sine + side], side == 0, &[(harmonic as isize, 't')]);
            }
            end_sum(&mut coil);
        }
        coils.push_one(coil);
    }
    Ok(coils)
}

fn table(text: &str) -> Result<Option<Table>> {
    let (mut table, mut fault) = (Table { values: Vec::new(), width: 0, first_line: 0 }, None);
    let (mut has_point, mut has_comma) = (false, false);
    for (index, line) in text.split('\n').enumerate() {
        let line = without_comment(line);
        let (cells, start) = (cells(line), table.values.len());
        let mut word = None;
        for &cell in &cells {
            match number(cell) {
                Some(value) => table.values.push_one(value),
                None => word = word.or(Some(cell)),
            }
        }
        let count = table.values.len() - start;
        if table.width == 0 {
            if count < NUMBERS_PER_WORD * (cells.len() - count).max(1) {
                table.values.clear();
                continue;
            }
            (table.width, table.first_line) = (count, index + 1);
        }
        // The rows were a list in a script.
        if has_one_of(line, "=]}") {
            return Ok(None);
        }
        has_point |= has_one_of(line, ".");
        has_comma |= cells.iter().any(|cell| has_one_of(cell, ","));
        if fault.is_some() || cells.is_empty() {
            continue;
        }
        fault = match word {
            Some(word) => Some(misfit(index + 1, word, "is not a number")),
            None if count != table.width => {
                let why = format!("has {count} numbers, but line {} has {}", table.first_line, table.width);
                Some(misfit(index + 1, "the row", &why))
            }
            None if has_point && has_comma => Some(misfit(index + 1, "the table", "mixes decimal points and commas")),
            None => None,
        };
    }
    fault.map_or(Ok(Some(table).filter(|own| own.width > 0)), Err)
}

/// A spreadsheet's error is no comment: its row would be lost, and every later one moved up.
fn without_comment(line: &str) -> &str {
    let kept = leading(line, |next| !is_one_of(next, "#!%`"));
    let is_error = SPREADSHEET_ERRORS.iter().any(|&error| line.after(kept.len()).starts_with(error));
    if is_error { line } else { kept }
}

/// A comma is a decimal one only where other signs part the line into enough cells for a coil.
fn cells(line: &str) -> Vec<&str> {
    let parts = line.split(|next: char| next.is_whitespace() || is_one_of(next, ";\"|"));
    let (parts, mut cells) = (parts.filter(|part| !part.is_empty()).collect_vec(), Vec::new());
    for &part in &parts {
        if parts.len() >= COLUMNS && !part.starts_with(',') && !part.ends_with(',') && number(part).is_some() {
            cells.push_one(part);
        } else {
            cells.push_all(part.split(',').filter(|cell| !cell.is_empty()));
        }
    }
    cells
}
