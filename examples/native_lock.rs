//! Checks the model of Peterson's lock, then uses its Rust twin on two real threads.
//!
//! `cargo run --example native_lock`

use conc::{Check, Model};
use conc_native::lock::{Lock, Peterson};
use std::error::Error;

const INCREMENTS: u64 = 10_000;

fn main() -> Result<(), Box<dyn Error>> {
    let model = Model::compile("peterson.conc", include_str!("../models/mutex/peterson.conc"))?;
    print!("{}", model.check(&Check::new())?);

    // The algorithm needs to know who is asking, so each thread gets a handle of its own.
    let mut handles = Peterson::share(0, 2)?;
    std::thread::scope(|scope| {
        for handle in &mut handles {
            scope.spawn(|| (0..INCREMENTS).for_each(|_| *handle.lock() += 1));
        }
    });
    let total = *handles[0].lock();
    assert_eq!(total, 2 * INCREMENTS);
    println!("Two threads counted to {total}, and no update was lost.");
    Ok(())
}

#[test]
fn it_runs() -> Result<(), Box<dyn Error>> {
    main()
}
