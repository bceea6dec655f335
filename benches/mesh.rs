//! The mesh of a 256 × 256 grid, beside curvo.

#[cfg(target_arch = "wasm32")]
fn main() {}

#[cfg(not(target_arch = "wasm32"))]
fn main() -> harmonet::Result<()> {
    native::compare("torus-patch")?;
    native::compare("star-of-revolution")
}

#[cfg(not(target_arch = "wasm32"))]
mod native {
    use curvo::prelude::NurbsSurface3D;
    use harmonet::{CadOptions, Detail, Nurbs};
    use std::hint::black_box;
    use std::time::Instant;

    const SEGMENTS: usize = 255;
    const LEAST_RATIO: f64 = 20.0;

    fn to_curvo(nurbs: &Nurbs, lift: f64) -> NurbsSurface3D<f64> {
        let point = |(p, &w): (&[f64], &f64)| nalgebra::Point4::new(p[0] * w, p[1] * w, p[2] * w, w);
        let points: Vec<_> = nurbs.points.chunks(3).zip(&nurbs.weights).map(point).collect();
        let mut rows: Vec<Vec<_>> = points.chunks(nurbs.counts[1]).map(<[_]>::to_vec).collect();
        rows[1][1].z += lift;
        NurbsSurface3D::new(nurbs.degrees[0], nurbs.degrees[1], nurbs.knots[0].clone(), nurbs.knots[1].clone(), rows)
    }

    /// The median over the calls, each of which gets another small lift for a control point.
    fn nanoseconds_per_vertex<T>(calls: u32, task: impl Fn(f64) -> T) -> f64 {
        let time = |call: u32| {
            let start = Instant::now();
            black_box(task(1e-9 * f64::from(call)));
            start.elapsed().as_secs_f64() * 1e9 / (SEGMENTS + 1).pow(2) as f64
        };
        let mut times: Vec<f64> = (0..calls).map(time).collect();
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    }

    pub fn compare(name: &str) -> harmonet::Result<()> {
        let shape =
            harmonet::examples().iter().find(|example| example.name == name).expect(name).formula().describe()?;
        let (nurbs, index) = (shape.to_nurbs(&CadOptions::default())?, shape.counts()[1] + 1);
        let point = &shape.points()[3 * index..];
        let own = |lift: f64| {
            shape
                .with_point(index, &[point[0], point[1], point[2] + lift], None)?
                .mesh(&Detail::Segments(vec![SEGMENTS]))
        };
        let theirs = |lift: f64| to_curvo(&nurbs, lift).regular_tessellate(SEGMENTS, SEGMENTS);

        let (mesh, peer) = (own(0.0)?, theirs(0.0));
        assert_eq!(mesh.positions.len(), 3 * peer.points().len());
        for (own, peer) in mesh.positions.chunks(3).zip(peer.points()).step_by(97) {
            assert!(shape.closest_point(&own.iter().map(|&x| f64::from(x)).collect::<Vec<_>>())?.distance < 1e-5);
            assert!(shape.closest_point(peer.coords.as_slice())?.distance < 1e-7);
        }

        let (own, theirs) = (nanoseconds_per_vertex(301, own), nanoseconds_per_vertex(21, theirs));
        println!("{name}: Harmonet {own:.1} and curvo {theirs:.0} ns per vertex, {:.0} times faster", theirs / own);
        assert!(theirs / own >= LEAST_RATIO, "the target is {LEAST_RATIO} times");
        Ok(())
    }
}
