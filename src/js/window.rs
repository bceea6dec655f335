//! A few numbers at a fixed place in wasm memory, which JavaScript writes and reads directly.
//!
//! The calls that users make by the million pass their arguments and results through here, since
//! the usual crossing costs more than they do. They only say whether they succeeded; if not,
//! JavaScript repeats the call the usual way to get the error.

use super::handle::Handle;
use std::cell::Cell;
use wasm_bindgen::prelude::*;

const LENGTH: usize = 8;

thread_local! {
    static WINDOW: Cell<[f64; LENGTH]> = const { Cell::new([0.0; LENGTH]) };
}

#[wasm_bindgen]
pub fn window_address() -> usize {
    WINDOW.with(|window| window.as_ptr().expose_provenance())
}

#[wasm_bindgen]
impl Handle {
    /// From the parameters to the point.
    pub fn point_in_window(&self) -> bool {
        let (given, mut result) = (WINDOW.get(), [0.0; LENGTH]);
        let (Some(at), Some(point)) = (given.get(..self.0.axes().len()), result.get_mut(..self.0.dimension())) else {
            return false;
        };
        let succeeded = self.0.write_points(at, point).is_ok();
        WINDOW.set(result);
        succeeded
    }

    /// From a point to the distance, the parameters and the closest point.
    pub fn closest_in_window(&self) -> bool {
        let mut window = WINDOW.get();
        let Some(Ok(closest)) = window[..LENGTH - 3].get(..self.0.dimension()).map(|point| self.0.closest_point(point))
        else {
            return false;
        };
        window[0] = closest.distance;
        window[1..].iter_mut().zip(&closest.at).for_each(|(out, at)| *out = *at);
        window[3..].iter_mut().zip(&closest.point).for_each(|(out, x)| *out = *x);
        WINDOW.set(window);
        true
    }
}
