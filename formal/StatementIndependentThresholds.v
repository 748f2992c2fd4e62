(** * What a bound means for mechanisms with independent thresholds

    A reader of those bounds must check this file, [random_mechanism] and [has_ratio] in
    StatementInExpectation.v, and the words of Statement.v that they use.

    If the thresholds are independent, each task goes to machine 1 independently of the others, with the
    chance that its threshold is above its quotient of times. The class is stated by those chances. So it
    covers every distribution, continuous ones too, and each task may have its own. *)

From Coq Require Import Reals List.
From Truthbound Require Export StatementInExpectation.
Open Scope R_scope.

(** c j x: the chance that machine 1 gets task j, when its time there over its time on machine 2 is x. *)
Definition chance_rules := nat -> R -> R.

(** Each is a probability, and falls as the quotient grows. *)
Definition falling n (c : chance_rules) :=
  forall j x y, (j < n)%nat -> 0 < x <= y -> 0 <= c j y <= c j x /\ c j x <= 1.

(** The lottery in which each task j below n goes to machine 1 with the chance p j, independently. *)
Fixpoint coins n (p : nat -> R) : list (R * allocation) :=
  match n with
  | O => (1, fun _ => Machine1) :: nil
  | S k =>
    let last_to i chance := map (fun '(q, X) => (chance * q, fun j => if Nat.eqb j k then i else X j)) (coins k p) in
    last_to Machine1 (p k) ++ last_to Machine2 (1 - p k)
  end.

Definition independently n (c : chance_rules) : random_mechanism :=
  fun T => coins n (fun j => c j (T Machine1 j / T Machine2 j)).

(** For [Any], the number of tasks may depend on e. *)
Definition lower_bound_independent (t : tasks) (bound : R) :=
  forall e, 0 < e -> exists n, among t n /\
  forall c r, falling n c -> has_ratio n (independently n c) r -> bound - e <= r.

Definition upper_bound_independent (t : tasks) (bound : R) :=
  forall e, 0 < e -> forall n, among t n ->
  exists c, falling n c /\ has_ratio n (independently n c) (bound + e).
