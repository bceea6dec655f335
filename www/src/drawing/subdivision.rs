//! The de Casteljau algorithm, level by level, and then the two halves.

use super::Painter;
use super::net::boldness;
use super::palette::{faded, mix, rainbow};
use harmonet::{Result, Shape};

/// The most points of earlier levels that stay in the picture.
const MOST_SHOWN: usize = 4000;

impl Painter<'_> {
    pub(super) fn subdivision(&mut self, shape: &Shape) -> Result<()> {
        let (axis, at, palette) = (self.view.axis, self.view.cut_parameter(shape), self.palette);
        let (levels, (first, second)) = (shape.de_casteljau(axis, at)?, shape.split(axis, at)?);
        let steps = levels.len() - 1;
        // The last fifth of the time turns the triangle into the halves.
        let reached = (self.view.progress / 0.8).min(1.0) * steps as f64;
        let parted = ((self.view.progress - 0.8) / 0.2).clamp(0.0, 1.0) as f32;

        match (parted == 0.0, shape.axes().len()) {
            (true, 1) => self.body(shape, [palette.body; 2]),
            // The levels run on both sides of a patch.
            (true, _) => self.see_through(shape, palette.body),
            _ => {}
        }
        if parted < 1.0 {
            self.plain_net(shape, faded(palette.net, 0.7 * (1.0 - parted)));
        }
        let (mut counts, mut room) = (shape.counts().to_vec(), MOST_SHOWN);
        let stride: usize = counts[axis + 1..].iter().product::<usize>() * 3;
        let shown: Vec<usize> = (1..=reached.ceil() as usize)
            .rev()
            .take_while(|&level| {
                room > 0 && {
                    room = room.saturating_sub(levels[level].len() / 3);
                    true
                }
            })
            .collect();
        for level in shown.into_iter().rev().filter(|_| parted < 1.0) {
            counts[axis] = steps + 1 - level;
            // Each new point slides along its edge, from the edge's start to its place.
            let slid = (reached - (level - 1) as f64).min(1.0);
            let starts =
                levels[level - 1].chunks(stride * (counts[axis] + 1)).flat_map(|line| &line[..stride * counts[axis]]);
            let points: Vec<f64> = starts
                .zip(&levels[level])
                .map(|(start, end)| start + (end - start) * slid * slid * (3.0 - 2.0 * slid))
                .collect();
            let colour = faded(rainbow(level - 1, steps), 1.0 - parted);
            self.edges(&points, &counts, if level == steps { None } else { Some(axis) }, 2.0, colour);
            self.dots(&points, if level == steps { 6.0 } else { 4.5 } * boldness(&counts), &|_| colour);
        }
        for (half, colour) in [first, second].iter().zip(palette.halves).filter(|_| parted > 0.0) {
            let lighter = mix(colour, [1.0; 4], if shape.axes().len() > 1 { 0.3 } else { 0.0 });
            self.body(half, [faded(lighter, 0.2 + 0.8 * parted); 2]);
            self.plain_net(half, faded(colour, parted));
        }
        Ok(())
    }
}
