(** * What a bound means

    This is the only file that a reader must check; Coq checks the others against it. The
    definitions follow section 2 of Kuryatnikova and Vera, "New bounds for truthful scheduling
    on two unrelated selfish machines". The main result is about the class [Truthful], which is
    defined by payments alone: it needs no notion of monotonicity.

    To read it: [f x y] is f(x, y), [fun x => e] is the map that takes x to e, [A -> B] is both
    "A implies B" and "functions from A to B", [/\] is "and", [<>] is "differs from", and [%nat]
    marks a formula about natural numbers. All other numbers are real. [fun '(T, Y) => e] takes
    a pair, [_] is an argument that is not used, and [{Outcome}] stands for any set. *)

From Coq Require Import Reals List.
Open Scope R_scope.

(** ** Schedules. The n tasks are numbered 0 to n - 1. *)

Inductive machine := Machine1 | Machine2.
Definition times := machine -> nat -> R.       (* T i j: the time of task j on machine i *)
Definition allocation := nat -> machine.       (* X j: the machine that gets task j *)
Definition mechanism := times -> allocation.   (* deterministic *)

Definition positive_times (n : nat) (T : times) := forall i j, (j < n)%nat -> 0 < T i j.

(** f(0) + ... + f(n - 1). [S k] is k + 1. *)
Fixpoint sum (n : nat) (f : nat -> R) : R := match n with O => 0 | S k => sum k f + f k end.

(** The paper's X_ij: 1 if machine i gets task j, and 0 if not. *)
Definition gets (X : allocation) (i : machine) (j : nat) : R :=
  match i, X j with Machine1, Machine1 | Machine2, Machine2 => 1 | _, _ => 0 end.

Definition load n (T : times) (X : allocation) i := sum n (fun j => gets X i j * T i j).
Definition makespan n T X := Rmax (load n T X Machine1) (load n T X Machine2).

(** The makespan of A over that of a rival allocation Y. It is largest when Y is optimal. *)
Definition ratio n (A : mechanism) (T : times) (Y : allocation) :=
  makespan n T (A T) / makespan n T Y.

(** ** Truthfulness *)

(** There are payments under which, whatever the other machine bids, no lie earns machine i more
    than the truth. It earns its pay, less the time that it truly spends. *)
Definition truthful n (A : mechanism) := exists pay : machine -> times -> R, forall i truth lie,
  positive_times n truth -> positive_times n lie ->
  (forall other j, other <> i -> (j < n)%nat -> truth other j = lie other j) ->
  pay i lie - load n truth (A lie) i <= pay i truth - load n truth (A truth) i.

(** ** Narrower classes. A bound for [Truthful] uses none of these four: skip to [class]. *)

Definition monotone n (A : mechanism) := forall i T T',
  positive_times n T -> positive_times n T' ->
  (forall other j, other <> i -> (j < n)%nat -> T other j = T' other j) ->
  sum n (fun j => (gets (A T) i j - gets (A T') i j) * (T i j - T' i j)) <= 0.

Definition task_independent n (A : mechanism) := forall j T T',
  (j < n)%nat -> positive_times n T -> positive_times n T' ->
  (forall i, T i j = T' i j) -> A T j = A T' j.

Definition scale_free n (A : mechanism) := forall j T factor,
  (j < n)%nat -> positive_times n T -> 0 < factor ->
  A (fun i k => factor * T i k) j = A T j.

Definition has_thresholds n (A : mechanism) (z : nat -> R) := forall j, (j < n)%nat ->
  0 < z j /\
  forall T, positive_times n T -> (A T j = Machine1 <-> T Machine1 j / T Machine2 j < z j).

(** ** Classes of mechanisms *)

(** Each class contains the next (Sanity.v). U_n is the best ratio in the first, that of all universally
    truthful mechanisms. The second has the same bounds. R_n is the best ratio in the third. *)
Inductive class := Truthful | TaskIndependent | ScaleFree | Threshold.

Definition in_class (C : class) n (A : mechanism) :=
  match C with
  | Truthful => truthful n A
  | TaskIndependent => monotone n A /\ task_independent n A
  | ScaleFree => monotone n A /\ task_independent n A /\ scale_free n A
  | Threshold => exists z, has_thresholds n A z
  end.

(** ** Chance. A lottery is a finite list of pairs (probability, outcome). *)

Fixpoint mean {Outcome} (L : list (R * Outcome)) (f : Outcome -> R) : R :=
  match L with nil => 0 | (p, a) :: rest => p * f a + mean rest f end.

Definition lottery {Outcome} (allowed : Outcome -> Prop) (L : list (R * Outcome)) :=
  (forall p a, In (p, a) L -> 0 <= p /\ allowed a) /\ mean L (fun _ => 1) = 1.

(** ** Bounds *)

(** On some random instance, every mechanism of the class has a mean ratio of at least r. Then
    so has any random choice among them, and hence on one of the instances. *)
Definition forced C n (r : R) := exists instances : list (R * (times * allocation)),
  lottery (fun '(T, Y) => positive_times n T) instances /\
  forall A, in_class C n A -> r <= mean instances (fun '(T, Y) => ratio n A T Y).

(** Some random choice among the class has an expected ratio of at most r on every instance. *)
Definition achieved C n (r : R) := exists mechanisms : list (R * mechanism),
  lottery (in_class C n) mechanisms /\
  forall T Y, positive_times n T -> mean mechanisms (fun A => ratio n A T Y) <= r.

(** [Any] stands for the supremum over all numbers of tasks from 2 up. *)
Inductive tasks := Count (n : nat) | Any.
Definition among (t : tasks) (n : nat) := match t with Count k => n = k | Any => (2 <= n)%nat end.

Definition lower_bound (C : class) (t : tasks) (bound : R) :=
  forall e, 0 < e -> exists n, among t n /\ forced C n (bound - e).

Definition upper_bound (C : class) (t : tasks) (bound : R) :=
  forall e, 0 < e -> forall n, among t n -> achieved C n (bound + e).
