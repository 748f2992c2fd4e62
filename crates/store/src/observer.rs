//! How a library speaks to its caller while it works.

/// Hears what a long call has to say, and can end it. `()` hears nothing and never does.
pub trait Observer: Sync {
    /// A line that may be dropped.
    fn progress(&self, _line: &str) {}

    /// A line that the user should see.
    fn warn(&self, _line: &str) {}

    /// Once this is true, the call keeps the best that it has and returns.
    fn wants_to_stop(&self) -> bool {
        false
    }
}

impl Observer for () {}
