//! The de Casteljau algorithm, level by level, and then the two halves.

use super::Painter;
use super::body::Coat;
use super::lesson::stage;
use super::net::boldness;
use super::palette::{faded, mix, rainbow};
use glam::DVec3;
use harmonet::{Result, Shape};

/// The most points of earlier levels that stay in the picture.
const MOST_SHOWN: usize = 4000;
/// The opacity of the rows that follow the leading one.
const DIM: f32 = 0.3;
/// Upward and towards the viewer, in the view that a shape opens with.
const IN_SIGHT: DVec3 = DVec3::new(0.33, -0.5, 0.8);

/// The rows of a net along one axis.
struct Rows {
    /// Points between neighbours in a row.
    stride: usize,
    count: usize,
}

impl Rows {
    /// One row of a level whose rows have `length` points.
    fn row(&self, level: &[f64], length: usize, row: usize) -> Vec<f64> {
        let first = row / self.stride * self.stride * length + row % self.stride;
        (0..length).flat_map(|i| level.as_chunks::<3>().0[first + i * self.stride]).collect()
    }

    /// A long row that is easy to see.
    fn leading(&self, net: &[f64], length: usize) -> usize {
        let score = |row: usize| {
            let points: Vec<DVec3> = self.row(net, length, row).chunks(3).map(DVec3::from_slice).collect();
            let reach: f64 = points.windows(2).map(|edge| edge[0].distance(edge[1])).sum();
            reach * (1.5 + points[length / 2].dot(IN_SIGHT))
        };
        (0..self.count).map(|row| (row, score(row))).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0)
    }
}

impl Painter<'_> {
    pub(super) fn subdivision(&mut self, shape: &Shape, coat: Coat) -> Result<()> {
        let (axis, at, palette) = (self.view.axis, self.view.cut_parameter(shape), self.palette);
        let (reached, parted) = stage(self.view.progress, shape.axes()[axis].degree());
        match (parted == 0.0, shape.axes().len()) {
            (true, 1) => self.body(shape, Coat::plain(coat.sides[0])),
            // The levels run on both sides of a patch.
            (true, _) => self.see_through(shape, faded(coat.sides[0], 0.7)),
            _ => {}
        }
        if parted < 1.0 {
            self.triangle(shape, &shape.de_casteljau(axis, at)?, reached, 1.0 - parted);
        }
        if parted > 0.0 {
            let (first, second) = shape.split(axis, at)?;
            for (half, colour) in [first, second].iter().zip(palette.halves) {
                let lighter = mix(colour, [1.0; 4], if shape.axes().len() > 1 { 0.3 } else { 0.0 });
                self.body(half, Coat::plain(faded(lighter, 0.2 + 0.8 * parted)));
                self.plain_net(half, faded(colour, parted));
            }
        }
        Ok(())
    }

    /// One row shows every level so far. The others show only their latest, and dimly until that is the last.
    fn triangle(&mut self, shape: &Shape, levels: &[Vec<f64>], reached: f64, opacity: f32) {
        let (axis, steps, mut counts) = (self.view.axis, levels.len() - 1, shape.counts().to_vec());
        let rows = Rows { stride: counts[axis + 1..].iter().product(), count: levels[steps].len() / 3 };
        let (leading, latest) = (rows.leading(&levels[0], steps + 1), (reached.ceil() as usize).clamp(1, steps));
        if rows.count == 1 {
            self.plain_net(shape, faded(self.palette.net, 0.7 * opacity));
        } else {
            let (own, ink) = (rows.row(&levels[0], steps + 1, leading), faded(self.palette.ink, opacity));
            self.edges(shape.points(), &counts, None, 1.0, faded(self.palette.net, 0.14 * opacity));
            self.edges(&own, &[steps + 1], None, 2.0, ink);
            self.dots(&own, 5.0 * boldness(&[steps + 1]), &|_| ink);
        }
        for level in latest.saturating_sub(MOST_SHOWN / steps).max(1)..=latest {
            let length = steps + 1 - level;
            // Each new point slides along its edge, from the edge's start to its place.
            let slid = (reached - (level - 1) as f64).min(1.0);
            let starts = levels[level - 1]
                .chunks(3 * rows.stride * (length + 1))
                .flat_map(|line| &line[..3 * rows.stride * length]);
            let slide = |(start, end): (&f64, &f64)| start + (end - start) * slid * slid * (3.0 - 2.0 * slid);
            let points: Vec<f64> = starts.zip(&levels[level]).map(slide).collect();
            let colour = faded(rainbow(level - 1, steps), opacity);
            if rows.count > 1 && level == latest {
                counts[axis] = length;
                let dim = faded(colour, if level == steps { DIM + 0.4 * slid as f32 } else { DIM });
                self.edges(&points, &counts, (level < steps).then_some(axis), 1.2, dim);
                self.dots(&points, 2.8 * boldness(&counts), &|_| dim);
            }
            let own = rows.row(&points, length, leading);
            self.edges(&own, &[length], None, if rows.count > 1 { 2.8 } else { 2.0 }, colour);
            self.dots(&own, if level == steps { 7.0 } else { 5.0 } * boldness(&[length]), &|_| colour);
        }
    }
}
