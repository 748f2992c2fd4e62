(** * What an exported file uses

    The checkers are sound for any data, so nothing here needs a proof. *)

From Truthbound Require Export TaskIndependence ScaleFreeness ScaleFreenessForTwo Truthful.
From Truthbound Require Export DualMultipliers SumOfSquares Mixture PiecewiseRational Lattice.

(** A vector from its entries that are not 0. Each is written as 10000 times the entry, plus
    the number of zeros just before it. *)
Definition sparse (entries : list bigZ) : vector :=
  flat_map (fun entry =>
    let (value, zeros) := BigZ.div_eucl entry 10000 in repeat 0%bigZ (Z.to_nat (BigZ.to_Z zeros)) ++ [value]) entries.

(** Proves [check = true]. The tactic computes nothing itself: it leaves that to the kernel,
    which runs the check at [Qed], and so runs it only once. *)
Ltac compute_at_qed := vm_cast_no_check (eq_refl true).
