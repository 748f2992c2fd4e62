//! Floating-point search for truthbound certificates.

mod layout;

pub use layout::to_json;
