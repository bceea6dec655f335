//! From a formula to a mesh and a STEP file. Run: `cargo run --example torus -- torus.step`

use harmonet::{CadOptions, Detail, Format, Formula};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let formula = Formula::new("((R + r cos v) cos u, (R + r cos v) sin u, r sin v)");
    let torus = formula.constant("R", 20.0).constant("r", 8.0).describe()?;
    let triangles = torus.mesh(&Detail::Tolerance(0.05))?.indices.len() / 3;
    let file = std::env::args().nth(1).unwrap_or("torus.step".into());
    std::fs::write(&file, torus.export(Format::Step, &CadOptions::default())?)?;
    println!("{file}: a solid of {:.2} mm³, or {triangles} triangles", torus.volume()?);
    Ok(())
}
