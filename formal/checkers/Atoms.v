(** * Random thresholds that take finitely many values

    The values, or atoms, are numbered upwards from 0. A draw gives each place an atom.
    Level l lies above the atoms 0 to l - 1. *)

From Truthbound Require Export Pairs.

(** The draw E among N atoms has the joint CDF H at every two places. *)
Definition joint_cdf n N (H : nat -> nat -> R) E :=
  random (fun atom => forall j, (j < n -> atom j < N)%nat) E /\
  forall p l l', distinct n p -> (l <= N)%nat -> (l' <= N)%nat ->
    E (fun atom => ind (atom (fst p) <? l) * ind (atom (snd p) <? l')) = H l l'.

Definition has_joint_cdf n N H := exists E, joint_cdf n N H E.

Definition is_cdf N (F : nat -> R) := F O = 0 /\ F N = 1 /\ forall l, (l < N)%nat -> F l <= F (S l).

(** Draws one atom from the CDF F. *)
Definition draw N (F : nat -> R) := pick N (fun a => F (S a) - F a).

Lemma random_draw N F : is_cdf N F -> random (fun a => (a < N)%nat) (draw N F).
Proof.
  intros (H0 & H1 & Hup). eapply random_weaken; [apply random_pick|now simpl].
  - intros a ?%Hup. lra.
  - rewrite sum_telescope. lra.
Qed.

Lemma draw_below N F l : (l <= N)%nat -> draw N F (fun a => ind (a <? l)) = F l - F O.
Proof. intros. rewrite <- sum_telescope, <- (sum_below N) by auto. apply sum_ext; intros; lra. Qed.

(** Two atoms with the CDF F, one as high as the other is low (SPEC.md, section 11). *)
Theorem opposite_atoms N F : is_cdf N F -> has_joint_cdf 2 N (fun l l' => Rmax 0 (F l + F l' - 1)).
Proof.
  intros (H0 & H1 & Hup). set (H := fun l l' => Rmax 0 (F l + F l' - 1)).
  set (mass := fun a b => (H (S a) (S b) - H (S a) b) - (H a (S b) - H a b)).
  assert (Hsums : forall l l', (l <= N)%nat -> (l' <= N)%nat -> sum l (fun a => sum l' (mass a)) = H l l').
  { intros l l' Hl Hl'. rewrite (sum_ext l _ (fun a => (H (S a) l' - H (S a) O) - (H a l' - H a O))).
    - rewrite (sum_telescope l (fun a => H a l' - H a O)).
      generalize (steps_up N F Hup l N Hl (le_n N)) (steps_up N F Hup l' N Hl' (le_n N)).
      unfold H. split_max; lra.
    - intros a _. unfold mass. now rewrite sum_minus, !sum_telescope. }
  exists (fun f => pick_pair N mass (fun ab => f (fun j => if j =? 0 then fst ab else snd ab))). split.
  - eapply random_map; [apply random_pick_pair|intros ? (? & ? & _) j _; cbv beta; now destruct (j =? 0)].
    + intros a b ?%Hup ?%Hup. unfold mass, H. split_max; lra.
    + rewrite Hsums by auto. unfold H. split_max; lra.
  - assert (Hjoint : forall l l' f, (l <= N)%nat -> (l' <= N)%nat ->
      (forall a b, f (a, b) = ind (a <? l) * ind (b <? l')) -> pick_pair N mass f = H l l').
    { intros l l' f Hl Hl' Hf. rewrite <- Hsums, <- (sum_below N l) by auto. apply sum_ext; intros.
      rewrite <- (sum_below N l'), <- sum_scale by auto. apply sum_ext; intros. rewrite Hf. lra. }
    intros [[|[|]] [|[|]]] l l' (Hj & Hk & Hjk) Hl Hl'; cbn [fst snd Nat.eqb] in *; try lia; [now apply Hjoint|].
    rewrite (Hjoint l' l); auto; [unfold H; split_max | intros; cbn [fst snd]]; lra.
Qed.

(** ** Marks: one scale across all cells, on which cell c runs from c to c + 1 *)

(** How much of cell c lies below the mark r. *)
Definition ramp (r : R) (c : nat) := Rmax 0 (Rmin 1 (r - INR c)).

(** The mark of level l, with K atoms in each cell. *)
Definition mark (K l : nat) := INR l / INR K.

Lemma mark_in_cell K i k : (0 < K)%nat -> mark K (i * K + k) = INR i + mark K k.
Proof. intros ?%lt_0_INR. unfold mark. rewrite plus_INR, mult_INR. field. lra. Qed.

Lemma mark_0 K : mark K 0 = 0.
Proof. unfold mark. simpl. lra. Qed.

Lemma mark_top K m : (0 < K)%nat -> mark K (m * K) = INR m.
Proof. intros. rewrite <- (Nat.add_0_r (m * K)), mark_in_cell, mark_0 by auto. lra. Qed.

Lemma mark_next K l : (0 < K)%nat -> mark K (S l) = mark K l + / INR K /\ 0 < / INR K.
Proof. intros ?%lt_0_INR. unfold mark. rewrite S_INR. split; [lra | now apply Rinv_0_lt_compat]. Qed.

Lemma mark_range K k : (0 < K)%nat -> (k <= K)%nat -> 0 <= mark K k <= 1.
Proof. intros ?%lt_0_INR ?%le_INR. split; [apply div_nonneg; auto using pos_INR | apply div_le; lra]. Qed.

(** With K atoms in each of m cells, a ramp is the CDF of a uniform atom of its cell. *)
Lemma ramp_is_cdf K m c : (0 < K)%nat -> (c < m)%nat -> is_cdf (m * K) (fun l => ramp (mark K l) c).
Proof.
  intros HK Hc%le_INR. rewrite S_INR in Hc. pose proof (pos_INR c). unfold is_cdf, ramp.
  rewrite mark_0, mark_top by auto. repeat split; [| |intros l _; destruct (mark_next K l HK)]; split_max; lra.
Qed.

Lemma sum_ramp m i s f : (i < m)%nat -> 0 <= s <= 1 ->
  sum m (fun c => f c * ramp (INR i + s) c) = (1 - s) * sum i f + s * sum (S i) f.
Proof.
  intros Hi Hs. rewrite <- (sum_below m i), <- (sum_below m (S i)), <- !sum_scale, <- sum_plus by lia.
  apply sum_ext. intros c _. replace (ramp _ c) with ((1 - s) * ind (c <? i) + s * ind (c <? S i)); [ring|].
  unfold ramp. destruct (lt_eq_lt_dec c i) as [[H| ->]|H]; compare_nats;
    try (apply le_INR in H; rewrite S_INR in H); split_max; lra.
Qed.
