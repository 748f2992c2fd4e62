(** * Two tasks on a grid of times, truthful in expectation *)

From Truthbound Require Export Lotteries.

(** Indices i, j are the first task's times on machines 1 and 2, and k, l the second task's, in steps of the grid. *)
Definition on_indices := nat -> nat -> nat -> nat -> R.

(** Machine 1 gets the two tasks with the chances p and q. Each machine's mean time less its pay is a concave
    potential, whose supergradient is that machine's chances. A resting task nearly always goes to its fast machine. *)
Record on_grid (L : nat) (slack : R) (p q : on_indices) : Prop := {
  chances : forall i j k l, (i <= L)%nat -> (j <= L)%nat -> (k <= L)%nat -> (l <= L)%nat ->
    0 <= p i j k l <= 1 /\ 0 <= q i j k l <= 1;
  first_potential : exists U : on_indices, forall i j k l i' k',
    (i <= L)%nat -> (j <= L)%nat -> (k <= L)%nat -> (l <= L)%nat -> (i' <= L)%nat -> (k' <= L)%nat ->
    U i' j k' l <= U i j k l + (INR i' - INR i) * p i j k l + (INR k' - INR k) * q i j k l;
  second_potential : exists V : on_indices, forall i j k l j' l',
    (i <= L)%nat -> (j <= L)%nat -> (k <= L)%nat -> (l <= L)%nat -> (j' <= L)%nat -> (l' <= L)%nat ->
    V i j' k l' <= V i j k l + (INR j' - INR j) * (1 - p i j k l) + (INR l' - INR l) * (1 - q i j k l);
  resting : forall m a b, (1 <= m <= L)%nat -> (a <= L)%nat -> (b <= L)%nat ->
    1 - slack <= p 0%nat m a b /\ p m 0%nat a b <= slack /\ 1 - slack <= q a b 0%nat m /\ q a b m 0%nat <= slack }.

(** A blur is a lottery of indices. It is near the time x if each of them, in steps of h, is within e of x. *)
Definition blur := list (R * nat).

Definition near (h : R) (L : nat) (e x : R) (K : blur) :=
  lottery (fun i => (i <= L)%nat /\ - e <= INR i * h - x <= e) K.

(** The mean of f when each of its indices is blurred independently. *)
Definition blurred (K1 K2 K3 K4 : blur) (f : on_indices) : R :=
  mean K1 (fun i => mean K2 (fun j => mean K3 (fun k => mean K4 (fun l => f i j k l)))).
