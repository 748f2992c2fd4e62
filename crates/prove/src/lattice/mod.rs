//! Lower bounds that do not assume scale-freeness.

mod bound;
mod means;
mod refinement;
mod relaxation;
mod rounding;
mod window;

pub use window::Window;
