//! What a file that is opened or dropped holds.

use super::{Document, Work, link};
use crate::jobs::Problem;
use harmonet::{Shape, read_formulas};

pub enum Opened {
    Scene(Box<Document>),
    /// With what the reader of the file has to say about them.
    Shapes(Vec<Work>, Vec<String>),
}

/// A saved scene, a shape's JSON, or any file of formulas.
pub fn open_file(name: &str, bytes: &[u8]) -> Result<Opened, Problem> {
    if name.ends_with(".harmonet") || matches!(bytes, [b'v', b'0'..=b'9', b'.', ..]) {
        return link::decode(&String::from_utf8_lossy(bytes)).map(|scene| Opened::Scene(scene.into()));
    }
    match Shape::from_json(bytes) {
        Ok(net) => {
            let work = Work { title: name.trim_end_matches(".json").into(), net: Some(net), ..Work::default() };
            return Ok(Opened::Shapes(vec![work], Vec::new()));
        }
        Err(error) if name.ends_with(".json") => return Err(error.into()),
        Err(_) => {}
    }
    let (formulas, mut works, mut notes) = (read_formulas(bytes)?, Vec::new(), Vec::new());
    for (id, own) in (0..).zip(&formulas) {
        let title = if formulas.len() > 1 { &own.name } else { name };
        works.push(Work { id, ..Work::new(title, &own.formula) });
        own.notes.iter().for_each(|note| notes.push(Problem::new(&note.message).to_string()));
    }
    Ok(Opened::Shapes(works, notes))
}
