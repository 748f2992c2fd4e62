//! Floating-point search for truthbound certificates.

mod certify;
mod error;
mod layout;
mod rounding;
mod surface;
mod upper;

pub use certify::{Certified, certify_mirrored, certify_mixture};
pub use error::Error;
pub use layout::to_json;
pub use surface::Surface;
