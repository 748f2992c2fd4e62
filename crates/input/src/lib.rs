//! Reads what people write or save for truthbound: [`times`], a [`grid_file`] and a [`mechanism_file`].
//!
//! Every number is read exactly, so 0.1 is one tenth. What could be read in two ways is refused.
//! [`rate`] bounds the ratio of the mechanism in a file, and [`to_json`] writes a certificate as text.
//!
//! ```
//! use truthbound_check::Exact;
//! use truthbound_input::{Error, text, times};
//!
//! assert_eq!(text::number("2.5e-1")?, Exact::ratio(1, 4));
//!
//! let layout = times::Layout::default();
//! let reading = times::parse("job;cpu;gpu\nsort;3;1,5\njoin;2;4\n", &layout)?;
//! assert_eq!(reading.times.tasks.len(), 2);
//! assert_eq!(&*reading.times.names[1], "join");
//! assert!(matches!(times::parse("3,4,5\n2,6,7\n9,1,1\n", &layout), Err(Error::Malformed(_))));
//! # Ok::<(), Error>(())
//! ```

pub mod document;
mod error;
pub mod foreign;
pub mod grid_file;
mod kind;
mod layout;
mod literal;
pub mod mechanism_file;
mod preview;
mod rating;
pub mod text;
pub mod times;

pub use error::Error;
pub use kind::{Classified, ErrorKind, options_named_in};
pub use layout::to_json;
pub use rating::{rate, rate_with};
