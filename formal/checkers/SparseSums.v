(** * Sums of vectors whose entries are mostly 0 *)

From Coq Require Import Uint63.
From Truthbound Require Export Tables.

(** This test must be quick, and may miss a 0. *)
Definition plainly_zero (x : bigZ) := match x with BigZ.Pos (BigN.N0 w) => (w =? 0)%uint63 | _ => false end.

Lemma plainly_zero_true x : plainly_zero x = true -> val x = 0.
Proof. destruct x as [[]|]; try easy. now intros ->%Uint63.eqb_spec. Qed.

(** so_far + k v *)
Fixpoint add_scaled (k : bigZ) (v so_far : vector) : vector :=
  match v with
  | [] => so_far
  | x :: v => (if plainly_zero x then hd 0 so_far else hd 0 so_far + k * x)%bigZ :: add_scaled k v (tl so_far)
  end.

Lemma val_add_scaled k v : forall so_far i,
  val (get (add_scaled k v so_far) i) = val (get so_far i) + val k * val (get v i).
Proof.
  induction v as [|x v IH]; intros so_far i; [rewrite get_nil, val_0; simpl; lra|]. destruct i.
  - replace (get so_far 0) with (hd 0%bigZ so_far) by now destruct so_far. cbn [add_scaled get nth].
    destruct (plainly_zero x) eqn:H; [rewrite (plainly_zero_true x H) | rewrite val_add, val_mul]; lra.
  - etransitivity; [apply IH|]. now destruct so_far; [destruct i|].
Qed.

(** so_far + k u v^T *)
Fixpoint add_outer (k : bigZ) (u v : vector) (so_far : table) : table :=
  match u with
  | [] => so_far
  | x :: u =>
      (if plainly_zero x then hd [] so_far else add_scaled (k * x) v (hd [] so_far)) :: add_outer k u v (tl so_far)
  end.

Lemma val_add_outer k u v j : forall so_far i,
  val (get2 (add_outer k u v so_far) i j) = val (get2 so_far i j) + val k * (val (get u i) * val (get v j)).
Proof.
  induction u as [|x u IH]; intros so_far i; [rewrite get_nil, val_0; simpl; lra|]. destruct i.
  - unfold get2. replace (row so_far 0) with (hd [] so_far) by now destruct so_far.
    cbn [add_outer row nth]. change (get (x :: u) 0) with x.
    destruct (plainly_zero x) eqn:H; [rewrite (plainly_zero_true x H) | rewrite val_add_scaled, val_mul]; lra.
  - etransitivity; [apply IH|]. now destruct so_far; [destruct i|].
Qed.

(** The sum of a vector's first m entries, if none of them is negative. *)
Fixpoint share_sum m (v : vector) : option bigZ :=
  match m, v with
  | S m, x :: v =>
      if plainly_zero x then share_sum m v
      else if (0 <=? x)%bigZ then option_map (BigZ.add x) (share_sum m v) else None
  | _, _ => Some 0%bigZ
  end.

Lemma share_sum_spec m : forall v s, share_sum m v = Some s ->
  sum m (fun c => val (get v c)) = val s /\ forall c, (c < m)%nat -> 0 <= val (get v c).
Proof.
  induction m; intros [|x v] s; cbn [share_sum]; try (intros [= <-]; split; [apply sum_zero|]; intros;
    rewrite ?get_nil, ?val_0; lia || lra).
  intros H. rewrite sum_first.
  enough (Hrest : exists rest, share_sum m v = Some rest /\ 0 <= val x /\ val s = val x + val rest).
  { destruct Hrest as (rest & [<- Hv]%IHm & Hx & ->). split; auto. intros [|c] Hc; [auto | apply Hv; lia]. }
  destruct (plainly_zero x) eqn:Hx; [apply plainly_zero_true in Hx; exists s; split; [auto | lra]|].
  destruct (leb_spec 0 x), (share_sum m v) as [rest|]; try easy. injection H as <-. exists rest. now rewrite val_add.
Qed.
