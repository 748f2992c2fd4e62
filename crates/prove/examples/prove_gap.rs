//! Encloses the best ratio of all truthful mechanisms for two tasks to within a millionth.

use truthbound_check::{Exact, Tasks};
use truthbound_prove::{Coverage, Request};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut request = Request::new(Tasks::Count(2));
    request.class = Some(Coverage::Truthful);
    request.gap = Some(Exact::ratio(1, 1_000_000));
    // `()` is the observer that shows no progress. With `request.out`, the certificates are kept in a folder.
    let found = request.run(&())?;

    let (Some(lower), Some(upper), true) = (found.lower, found.upper, found.is_complete) else {
        return Err(format!("the search {}", found.status).into());
    };
    println!("{} <= {} <= {}", lower.claim.bound, request.ratio(), upper.claim.bound);
    Ok(())
}
