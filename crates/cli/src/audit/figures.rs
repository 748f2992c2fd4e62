//! The figures that the paper prints or cites. Nothing here is a result of ours.

use truthbound_check::Side::{self, Lower, Upper};
use truthbound_check::Tasks::{self, Any, Count};

use super::method::Method;
use crate::published::{CHEN_DU_ZULUAGA, LU};

/// A published bound.
pub struct Figure {
    pub source: &'static str,
    /// Where below a folder of certificates its proof is kept.
    pub folder: &'static str,
    pub tasks: Tasks,
    pub side: Side,
    pub printed: &'static str,
    /// How its proof is derived here.
    pub method: Method,
    /// Whether that is the source's own method.
    pub method_is_stated: bool,
}

/// The paper's summary: R_2 is less than `RADIUS` away from `CENTRE`.
pub const CENTRE: &str = "1.505996";
pub const RADIUS: &str = "0.000001";

pub fn all() -> Vec<Figure> {
    let stated = |(source, folder), tasks, side, printed, method| Figure {
        source,
        folder,
        tasks,
        side,
        printed,
        method,
        method_is_stated: true,
    };
    let by_lu = |tasks, printed, k| Figure {
        method_is_stated: false,
        ..stated((LU, "lu"), tasks, Lower, printed, Method::Uniform { k })
    };
    let (first, second, chen) = (("Table 1", "table1"), ("Table 2", "table2"), (CHEN_DU_ZULUAGA, "chen-du-zuluaga"));
    let third = |folder, printed, k| stated(("Table 3", folder), Count(2), Upper, printed, Method::CuttingPlanes { k });
    vec![
        stated(first, Count(2), Lower, "1.5059953", Method::BindingPoints { k: 100 }),
        stated(first, Count(2), Upper, "1.5059964", Method::CuttingPlanes { k: 100 }),
        stated(first, Count(3), Lower, "1.5076", Method::Uniform { k: 50 }),
        stated(first, Count(3), Upper, "1.5238", Method::Step { k: 50 }),
        stated(first, Count(4), Lower, "1.5195", Method::Uniform { k: 20 }),
        stated(first, Count(4), Upper, "1.5628", Method::Step { k: 20 }),
        stated(second, Count(2), Lower, "1.505980", Method::Uniform { k: 250 }),
        stated(second, Count(2), Upper, "1.5093", Method::Step { k: 250 }),
        stated(second, Count(3), Lower, "1.5076", Method::Uniform { k: 50 }),
        stated(second, Count(3), Upper, "1.5238", Method::Step { k: 50 }),
        stated(second, Count(4), Lower, "1.5195", Method::Uniform { k: 20 }),
        stated(second, Count(4), Upper, "1.5628", Method::Step { k: 20 }),
        third("table3-k5", "1.5174", 5),
        third("table3-k10", "1.5096", 10),
        third("table3-k16", "1.5066", 16),
        third("table3-k50", "1.5060", 50),
        third("table3-k100", "1.5059964", 100),
        by_lu(Count(2), "1.505949", 250),
        by_lu(Any, "25/16", 10),
        stated(chen, Count(2), Upper, "1.5068", Method::Reconstructed { a: "2.2468", b: "0.7607" }),
        stated(chen, Any, Upper, "1.5861", Method::Reconstructed { a: "1.715", b: "0.76" }),
    ]
}
