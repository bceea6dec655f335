//! The boundary in a VMEC input, as simsopt's `SurfaceRZFourier.from_vmec_input` reads it: the entry (n, m) of each
//! array is the factor of the cosine or the sine of m·u − n·NFP·v.

use super::fortran::{misfit, number};
use super::named::NamedFormula;
use super::namelist::{Word, words};
use super::series::{add_term, end_sum};
use crate::cut::Cut;
use crate::error::{Result, require};
use crate::limits::{Budget, MAX_ORDER};
use crate::read::note::NoteCode;
use crate::read::text::{begins, is_one_of, leading};

/// The cosines and the sines of R, and those of Z. The middle two count only under LASYM.
const ARRAYS: [&str; 4] = ["RBC", "RBS", "ZBC", "ZBS"];
const MOST: isize = MAX_ORDER as isize;
/// The values of n.
const ROW: isize = 2 * MOST + 1;
const MODES: usize = (ROW * (MOST + 1)) as usize;
/// Keeps n·NFP within 32 bits. An axisymmetric boundary may have any.
const MOST_PERIODS: f64 = 1e6;

#[derive(Default)]
struct Input {
    periods: Option<isize>,
    poloidal: Option<isize>,
    toroidal: Option<isize>,
    is_asymmetric: bool,
    is_free: bool,
    has_overwritten: bool,
    /// Array after array, with n running fastest.
    factors: Vec<f64>,
}

/// None, if the text is no VMEC input.
pub(super) fn read(text: &str) -> Result<Option<NamedFormula>> {
    let words = words(text);
    let is_sign = |word: &Word| begins(&word.text, |first| is_one_of(first, "&$"));
    let is_followed_by_equals = |at: usize| words.get(at + 1).is_some_and(|next| next.text == "=");
    // A title may speak of the group too, but does not begin with it.
    let starts_line = |at: usize| at == 0 || words[at - 1].line < words[at].line;
    let opening =
        (0..words.len()).find(|&at| is_sign(&words[at]) && words[at].text.after(1) == "INDATA" && starts_line(at));
    // Lines that were copied out of an input have no group around them.
    if opening.is_none() {
        let is_mean_radius = |&at: &usize| words[at].text == "RBC(0,0)" && is_followed_by_equals(at);
        let Some(first) = (0..words.len()).find(is_mean_radius) else { return Ok(None) };
        if let Some(group) = words[..first].iter().find(|word| is_sign(word)) {
            return Err(misfit(
                group.line,
                &group.text,
                "is not read: VMEC's group is &INDATA, at the start of a line",
            ));
        }
    }
    let mut input = Input { factors: vec![0.0; ARRAYS.len() * MODES], ..Input::default() };
    let budget = Budget::new(input.factors.len() as u64, "reading this boundary");
    let (mut name, mut at) = (None, opening.map_or(0, |at| at + 1));
    loop {
        let word = words.get(at);
        require!(word.is_some() || opening.is_none(), Format, "&INDATA has no closing /, so the file may be cut short");
        let is_end = word.is_none_or(|word| word.text == "/" || is_sign(word));
        if is_end || is_followed_by_equals(at) {
            if let Some(name) = name {
                input.assign(&words[name], words.get(name + 2..at).unwrap_or_default(), &budget)?;
            }
            name = Some(at);
        } else if let Some(word) = word.filter(|word| array_of(word).is_some() && opening.is_some()) {
            return Err(misfit(word.line, &word.text, "has no = after it"));
        }
        if is_end {
            return input.formula().map(Some);
        }
        at += 1;
    }
}

fn array_of(name: &Word) -> Option<usize> {
    let bare = leading(&name.text, |next| next != '(');
    ARRAYS.iter().position(|&own| own == bare)
}

fn whole(text: &str) -> Option<isize> {
    number(text).filter(|value| value.fract() == 0.0 && value.abs() <= MOST_PERIODS).map(|value| value as isize)
}

/// The first and the last index of `2` or `-4:4`.
fn subscript(text: &str) -> Option<[isize; 2]> {
    let (first, last) = text.split_once(':').unwrap_or((text, text));
    Some([whole(first)?, whole(last)?]).filter(|[first, last]| first <= last)
}

fn is_separator(word: &Word) -> bool {
    begins(&word.text, |first| is_one_of(first, ",;"))
}

impl Input {
    fn assign(&mut self, name: &Word, values: &[Word], budget: &Budget) -> Result<()> {
        if let Some(array) = array_of(name) {
            return self.fill(array, name, values, budget);
        }
        let mut given = values.iter().filter(|word| !is_separator(word));
        let value = given.next().filter(|_| given.next().is_none()).map_or("", |word| &word.text);
        let count = |least: isize| {
            let why = if least > 0 { "must be one whole number above 0" } else { "must be one whole number" };
            whole(value).filter(|&count| count >= least).ok_or_else(|| misfit(name.line, &name.text, why))
        };
        let flag = || match value.bytes().find(|&letter| letter != b'.') {
            Some(letter @ (b'T' | b'F')) => Ok(letter == b'T'),
            _ => Err(misfit(name.line, &name.text, "must be T or F")),
        };
        match name.text.as_str() {
            "NFP" => self.periods = Some(count(1)?),
            "MPOL" => self.poloidal = Some(count(0)?),
            "NTOR" => self.toroidal = Some(count(0)?),
            "LASYM" => self.is_asymmetric = flag()?,
            "LFREEB" => self.is_free = flag()?,
            _ => {}
        }
        Ok(())
    }

    /// One entry, or a section such as `RBC(-2:2,1) = 2*0.0, , 0.5, 0.1`, whose empty places keep their values.
    fn fill(&mut self, array: usize, name: &Word, values: &[Word], budget: &Budget) -> Result<()> {
        let subscripts = name.text.get(4..name.text.len() - 1).and_then(|both| both.split_once(','));
        let Some(([first_n, last_n], [first_m @ 0..=isize::MAX, last_m])) =
            subscripts.and_then(|(n, m)| subscript(n).zip(subscript(m)))
        else {
            return Err(misfit(
                name.line,
                &name.text,
                "needs the subscripts (n,m), with m from 0 up and both ends of a range",
            ));
        };
        require!(
            last_m.max(last_n).max(-first_n) <= MOST,
            Limit,
            "line {}: a mode number is past the limit of {MAX_ORDER}",
            name.line
        );
        let width = last_n - first_n + 1;
        let (mut place, mut follows_value, mut has_value) = (0, false, false);
        for word in values {
            if is_separator(word) {
                place += isize::from(!std::mem::take(&mut follows_value));
                continue;
            }
            let (repeats, digits) = word.text.split_once('*').unwrap_or(("1", &word.text));
            let (repeats, value) = (whole(repeats).unwrap_or(0), number(digits));
            if repeats < 1 || (value.is_none() && !digits.is_empty()) {
                return Err(misfit(word.line, &word.text, "is not a number"));
            }
            if place + repeats > width * (last_m - first_m + 1) {
                let why =
                    "has more values than places: write decimals with a point, and several values as in RBC(0:2,1)";
                return Err(misfit(word.line, &name.text, why));
            }
            budget.spend(repeats as usize)?;
            for _ in 0..repeats {
                let mode = (first_m + place / width) * ROW + first_n + place % width + MOST;
                let factor = &mut self.factors[array * MODES + mode as usize];
                let value = value.unwrap_or(*factor);
                self.has_overwritten |= *factor != 0.0 && *factor != value;
                (*factor, place) = (value, place + 1);
            }
            (follows_value, has_value) = (true, true);
        }
        // A whole section may be empty, but one entry with no value has lost it.
        if has_value || first_n < last_n { Ok(()) } else { Err(misfit(name.line, &name.text, "has no value")) }
    }

    fn formula(&self) -> Result<NamedFormula> {
        let mut sums = NamedFormula::new(String::new(), String::new());
        let (mut is_beyond, mut has_unused, mut is_periodic) = (false, false, false);
        for (array, name) in ARRAYS.into_iter().enumerate() {
            let is_sine = array % 2 == 1;
            if !is_sine {
                sums.write(format_args!("{} =", if array == 0 { 'R' } else { 'z' }));
            }
            for mode in 0..MODES as isize {
                let (factor, n, m) = (self.factors[array * MODES + mode as usize], mode % ROW - MOST, mode / ROW);
                if factor == 0.0 {
                    continue;
                }
                if !self.is_asymmetric && (array == 1 || array == 2) {
                    has_unused = true;
                    continue;
                }
                is_beyond |=
                    self.poloidal.is_some_and(|count| m >= count) || self.toroidal.is_some_and(|last| n.abs() > last);
                is_periodic |= n != 0;
                add_term(&mut sums, factor, is_sine, &[(m, 'u'), (-n * self.periods.unwrap_or(1), 'v')]);
            }
            let lacking = if array == 1 { "RBC" } else { name };
            require!(
                !is_sine || end_sum(&mut sums),
                Format,
                "this VMEC input has no boundary: it sets no {lacking}(n,m)"
            );
        }
        let mut boundary = NamedFormula::new("boundary".into(), String::new());
        for (applies, code, message) in [
            (is_beyond, NoteCode::Assumed, "modes beyond MPOL and NTOR are kept, though VMEC drops them"),
            (is_periodic && self.periods.is_none(), NoteCode::Assumed, "NFP is not given, and is taken as 1"),
            (self.is_free, NoteCode::Assumed, "LFREEB is true, so this boundary is only VMEC's first guess"),
            (has_unused, NoteCode::Unused, "RBS and ZBC are not used, since LASYM is not true"),
            (self.has_overwritten, NoteCode::Unused, "a mode is set twice, and the later value counts"),
        ] {
            if applies {
                boundary.note(code, message);
            }
        }
        let head = "u in [0, 2pi]  # poloidal\nv in [0, 2pi]  # toroidal\nx = R cos(v)\ny = R sin(v)";
        boundary.write(format_args!("{head}\n{}", sums.formula));
        Ok(boundary)
    }
}
