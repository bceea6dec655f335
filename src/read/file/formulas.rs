//! Tells the kinds of file apart by what they hold.

use super::named::NamedFormula;
use super::{coils, vmec};
use crate::encoding::decode;
use crate::error::{Result, require};
use crate::read::text::includes;

/// The sums of a larger file would be far past the limit on a formula's text.
const MAX_FILE_BYTES: usize = 10_000_000;

/// The formulas in a file as its author saved it: formula text, a VMEC input, or a table of Fourier coils as simsopt
/// has them. `docs/fourier.md` has the conventions.
///
/// ```
/// let input = "&INDATA  NFP = 1  RBC(0,0) = 3  RBC(0,1) = 1  ZBS(0,1) = 1 /";
/// let boundary = harmonet::describe(&harmonet::read_formulas(input)?[0].formula)?;
/// assert!((boundary.volume()? - 6.0 * std::f64::consts::PI.powi(2)).abs() < 1e-9);
/// # Ok::<(), harmonet::Error>(())
/// ```
///
/// # Errors
///
/// `Format` for a file that is empty, no text, damaged or ambiguous; the message names the line. `Limit` above 10 MB,
/// or for a mode number above 256. Formula text is handed on unread, so its errors come when it is described.
pub fn read_formulas(file: impl AsRef<[u8]>) -> Result<Vec<NamedFormula>> {
    let text = plain_text(file.as_ref())?;
    if let Some(boundary) = vmec::read(&text)? {
        return Ok(vec![boundary]);
    }
    let is_makegrid = text.trim().starts_with("periods") && includes(&text, "begin filament");
    require!(!is_makegrid, Format, "this is a MAKEGRID list of points: coils are read only as Fourier coefficients");
    let coils = coils::read(&text)?;
    Ok(if coils.is_empty() { vec![NamedFormula::new("formula".into(), text)] } else { coils })
}

/// With one kind of line end, and no marks.
fn plain_text(bytes: &[u8]) -> Result<String> {
    require!(bytes.len() <= MAX_FILE_BYTES, Limit, "the file is larger than the limit of 10 MB");
    let is_netcdf = matches!(bytes, [b'C', b'D', b'F', ..=5, ..] | [0x89, b'H', b'D', b'F', ..]);
    require!(!is_netcdf, Format, "the file is not text, but netCDF or HDF: of VMEC's files, only the input is read");
    let decoded = decode(bytes).unwrap_or_else(|| {
        let mut text = String::new();
        // Windows-1252 is Latin-1 but for a few signs, of which a formula may hold the dash.
        bytes.iter().for_each(|&byte| text.push(if byte == 0x96 { '–' } else { byte.into() }));
        text.into()
    });
    let (mut text, mut last) = (String::new(), ' ');
    for letter in decoded.chars() {
        match letter {
            '\n' if last == '\r' => {}
            // A byte-order mark, and the end of a file under DOS.
            '\u{feff}' | '\u{1a}' => {}
            '\r' | '\u{c}' => text.push('\n'),
            _ => {
                require!(letter >= ' ' || letter.is_whitespace(), Format, "the file is not text");
                text.push(letter);
            }
        }
        last = letter;
    }
    require!(!text.trim().is_empty(), Format, "the file is empty");
    Ok(text)
}
