//! Prints the fields of each example, with a NUL after each, for `package.mjs`.

#[path = "../src/examples.rs"]
mod examples;

fn main() {
    for examples::Example { name, title, text, from_paper, tolerance, mixed } in examples::examples() {
        let tolerance = tolerance.map(|tolerance| tolerance.to_string()).unwrap_or_default();
        println!("{name}\0{title}\0{text}\0{from_paper}\0{tolerance}\0{mixed}\0");
    }
}
