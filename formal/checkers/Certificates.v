(** * What an exported file uses

    The checkers are sound for any data, so nothing here needs a proof. *)

From Truthbound Require Export TaskIndependence ScaleFreeness ScaleFreenessForTwo Truthful.
From Truthbound Require Export StatementInExpectation StatementIndependentThresholds.
From Truthbound Require ExpectationLower ExpectationUpper.
From Truthbound Require Export DualMultipliers SumOfSquares Mixture PiecewiseRational Lattice Cuts OneComponent.

(** Only these two, since the arguments' other names would hide some of the checkers'. *)
Notation expectation_cannot_beat_two_tasks := ExpectationLower.expectation_cannot_beat_two_tasks.
Notation two_tasks_serve_any_number := ExpectationUpper.two_tasks_serve_any_number.

(** A vector from its entries that are not 0. Each is written as 10000 times the entry, plus
    the number of zeros just before it. *)
Definition sparse (entries : list bigZ) : vector :=
  flat_map (fun entry =>
    let (value, zeros) := BigZ.div_eucl entry 10000 in repeat 0%bigZ (Z.to_nat (BigZ.to_Z zeros)) ++ [value]) entries.

(** Proves [check = true]. The tactic computes nothing itself: it leaves that to the kernel,
    which runs the check at [Qed], and so runs it only once. *)
Ltac compute_at_qed := vm_cast_no_check (eq_refl true).
