//! Cuts the pieces of two surfaces, or of one and a plane, until each pair that may meet is a guest and a host.

use super::ball::meeting_pairs;
use super::cell::{Cell, worse_axis};
use super::field::Field;
use super::finds::{Finds, Speck};
use super::scale::Scale;
use super::span::Span;
use super::trace::{Outcome, Trace};
use crate::collect::{Collect, Push};
use crate::construct::point::Point;
use crate::error::Result;
use crate::order::Order;
use crate::shape::Shape;
use crate::vector::{bounds, larger};

/// Roughly the nanoseconds for each control point, to compare two cells and to halve one.
const PAIR_WORK: usize = 25;
const HALVING_WORK: usize = 200;
/// The bytes that the halves of one pair of pieces may take.
const MOST_HELD: usize = 200_000_000;
/// Over a plane the field is the height times the weight, so weights within this ratio keep the gap's meaning.
const EVEN_WEIGHTS: f64 = 3.0;
/// In roots of the noise. Two cells this small that neither can host are at a pole of both.
const SPECK: f64 = 0.25;

/// Each piece of some patches as a cell.
pub(super) fn cells_of(patches: &[Shape], scale: &Scale) -> Result<Vec<Cell>> {
    let mut cells = Vec::new();
    for patch in patches {
        for piece in patch.bezier_pieces()? {
            let net = piece.net_about(&scale.origin.0, scale.unit);
            cells.push_one(Cell::new(net.values.as_chunks().0.to_vec(), [net.counts[0], net.counts[1]], [1.0; 2]));
        }
    }
    Ok(cells)
}

pub(super) struct Search<'a> {
    scale: &'a Scale,
    finds: Finds,
    /// For each piece of either surface, whether it shares an area with the other. A plane is the last piece.
    is_shared: Vec<bool>,
    /// The bytes in the halves of the pieces at hand.
    held: usize,
}

impl<'a> Search<'a> {
    pub fn new(scale: &'a Scale, pieces: usize) -> Self {
        Self { scale, finds: Finds::default(), is_shared: vec![false; pieces + 1], held: 0 }
    }

    /// What was found outside any shared area, and whether there is one.
    pub fn finish(mut self) -> (Finds, bool) {
        let is_outside = |[one, other]: [usize; 2]| !(self.is_shared[one] && self.is_shared[other]);
        let is_a_rim = |span: &Span| span.is_abutting && span.pieces.iter().any(|&piece| self.is_shared[piece]);
        self.finds.spans.retain(|span| is_outside(span.pieces) && !is_a_rim(span));
        self.finds.specks.retain(|speck| is_outside(speck.pieces));
        (self.finds, self.is_shared.contains(&true))
    }

    fn halves<'c>(&mut self, cell: &'c Cell, axis: usize) -> Result<&'c [Cell; 2]> {
        if !cell.is_halved(axis) {
            self.held += 2 * cell.bytes();
            let is_hopeless = self.held > MOST_HELD || !cell.can_be_halved(axis);
            if is_hopeless {
                return Err(self.scale.too_much_work(cell.middle()));
            }
            self.scale.spend(cell.net.len() * (HALVING_WORK + cell.counts[axis]), cell.middle())?;
        }
        Ok(cell.halves(axis))
    }

    fn share(&mut self, [one, other]: [usize; 2]) {
        (self.is_shared[one], self.is_shared[other]) = (true, true);
    }

    /// The plane is through the origin.
    pub fn cut(&mut self, cells: Vec<Cell>, normal: Point) -> Result<()> {
        let plane = cells.len();
        for (number, piece) in cells.into_iter().enumerate() {
            let (mut open, pieces) = (vec![&piece], [number, plane]);
            self.held = 0;
            while let Some(guest) = open.pop() {
                let [least, most] = bounds(&guest.points.iter().map(|point| point.dot(normal)).collect_vec());
                if larger(least, -most) > self.scale.gap {
                    continue;
                }
                let is_flat = larger(most, -least) <= self.scale.gap;
                if let Some(axis) = guest.uneven_axis(EVEN_WEIGHTS).filter(|_| !is_flat) {
                    open.push_all(self.halves(guest, axis)?);
                    continue;
                }
                let heaviest = guest.net.iter().fold(0.0, |most, own| larger(own[3], most));
                let heights = guest.net.iter().map(|own| Point::of(own).dot(normal) / heaviest).collect_vec();
                let trace = Trace { guest, host: None, pieces, scale: self.scale };
                match trace.over_plane(Field::exact(heights, guest.counts[1]), &mut self.finds)? {
                    Outcome::Traced => {}
                    Outcome::ShareAnArea => self.share(pieces),
                    Outcome::TooLarge => open.push_all(self.halves(guest, worse_axis(guest.reaches))?),
                }
            }
        }
        Ok(())
    }

    /// The cells before `first_other` are those of one surface.
    pub fn meet(&mut self, cells: &mut [Cell], first_other: usize) -> Result<()> {
        let ball = |cell: &Cell| cell.ball(self.scale.gap);
        let are_apart = |one: usize, other: usize| (one < first_other) != (other < first_other);
        let mut pairs = meeting_pairs(&cells.iter().map(ball).collect_vec(), &are_apart, self.scale)?;
        // Pieces that are the same come first, so that their neighbours need not be compared.
        pairs.order_by(|&[one, other]| cells[one].middle().distance(cells[other].middle()));
        for &pieces in &pairs {
            if !(self.is_shared[pieces[0]] && self.is_shared[pieces[1]]) {
                self.meet_pieces([&cells[pieces[0]], &cells[pieces[1]]], pieces)?;
                pieces.iter().for_each(|&number| cells[number].forget_halves());
                self.held = 0;
            }
        }
        Ok(())
    }

    fn meet_pieces(&mut self, whole: [&Cell; 2], pieces: [usize; 2]) -> Result<()> {
        let (mut open, gap) = (vec![whole], self.scale.gap);
        while let Some([one, other]) = open.pop() {
            self.scale.spend(PAIR_WORK * (one.net.len() + other.net.len()), one.middle())?;
            if one.shuts_out(other, gap) || other.shuts_out(one, gap) {
                continue;
            }
            // The broader of two hosts. Or else the one that has more to lose by its next cut.
            let rank = |cell: &Cell| match cell.axis_to_flatten() {
                None => cell.breadth(),
                Some(axis) => -1.0 / cell.reaches[axis],
            };
            let (host, guest) = if rank(one) > rank(other) { (one, other) } else { (other, one) };
            let (cut, kept, axis) = if let Some(axis) = host.axis_to_flatten() {
                if larger(host.radius, guest.radius) <= SPECK * self.scale.noise.sqrt() {
                    self.finds.specks.push_one(Speck { ball: host.ball(0.0).with(guest.ball(0.0)), pieces });
                    continue;
                }
                (host, guest, axis)
            } else if let Some(axis) = guest.axis_to_fit(host) {
                (guest, host, axis)
            } else {
                match (Trace { guest, host: Some(host), pieces, scale: self.scale }).over_host(&mut self.finds)? {
                    Outcome::Traced => continue,
                    Outcome::ShareAnArea => {
                        self.share(pieces);
                        break;
                    }
                    Outcome::TooLarge => (guest, host, worse_axis(guest.reaches)),
                }
            };
            let [first, second] = self.halves(cut, axis)?;
            open.push_all([[first, kept], [second, kept]]);
        }
        Ok(())
    }
}
