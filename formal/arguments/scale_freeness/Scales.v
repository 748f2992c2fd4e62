(** * Drawing an upper and a lower scale at which any bounded sequence is nearly the same

    The scales are natural numbers. A block (d, s) has two halves of 2^d scales, and starts at s. *)

From Truthbound Require Export Lotteries.

(** Draws uniformly from the 2^d scales that start at s. *)
Fixpoint scales (d s : nat) : (nat -> R) -> R :=
  match d with O => fun f => f s | S d => mix (/ 2) (scales d s) (scales d (s + 2 ^ d)%nat) end.

Lemma random_scales d : forall s, random (fun a => s <= a < s + 2 ^ d)%nat (scales d s).
Proof.
  induction d as [|d IH]; intros s; [apply random_point; simpl; lia|].
  apply random_mix; [lra | ..]; apply (random_weaken _ _ _ (IH _)); simpl; lia.
Qed.

Definition middle (block : nat * nat) := let (d, s) := block in (s + 2 ^ d)%nat.
Definition half (upper : bool) (block : nat * nat) := scales (fst block) (if upper then middle block else snd block).
Definition whole (block : nat * nat) := scales (S (fst block)) (snd block).

Lemma random_half (upper : bool) block :
  random (fun a => if upper then middle block <= a else a < middle block)%nat (half upper block).
Proof. destruct block, upper; apply (random_weaken _ _ _ (random_scales _ _)); simpl; lia. Qed.

Lemma random_whole block : random (fun _ => True) (whole block).
Proof. destruct block. now apply (random_weaken _ _ _ (random_scales _ _)). Qed.

(** How far the mean of u over either half is from its mean over the block. *)
Definition gap (u : nat -> R) block := Rabs (half true block u - half false block u) / 2.

Lemma gap_of_half u upper block : Rabs (half upper block u - whole block u) = gap u block.
Proof.
  destruct block. unfold gap, half, whole. cbn [middle scales fst snd]. unfold mix, Rabs.
  destruct upper; repeat destruct Rcase_abs; lra.
Qed.

(** Halves the 2^D scales from s repeatedly. Draws one of the D depths uniformly, and then a block of that depth. *)
Fixpoint blocks (D s : nat) : (nat * nat -> R) -> R :=
  match D with
  | O => fun f => f (O, s)
  | S d => mix (/ INR D) (fun f => f (d, s)) (mix (/ 2) (blocks d s) (blocks d (s + 2 ^ d)%nat))
  end.

Lemma random_blocks D : forall s, random (fun _ => True) (blocks D s).
Proof.
  induction D as [|D IH]; intros s; [now apply random_point|]. cbn [blocks].
  apply random_mix; [|now apply random_point | apply random_mix; auto; lra].
  rewrite S_INR, <- (Rmult_1_l (/ _)). pose proof (pos_INR D). split; [apply div_nonneg | apply div_le]; lra.
Qed.

(** Over all depths, the squares of the gaps add up to the variance of u. *)
Lemma gaps_add_up u D : forall s,
  INR D * blocks D s (fun block => gap u block ^ 2) = scales D s (fun a => u a ^ 2) - scales D s u ^ 2.
Proof.
  induction D as [|d IH]; intros s; [simpl; lra|]. cbn [blocks scales]. unfold mix.
  generalize (IH s) (IH (s + 2 ^ d)%nat). set (lower := blocks d s _). set (upper := blocks d _ _).
  assert (Hgap : gap u (d, s) ^ 2 = (scales d (s + 2 ^ d) u - scales d s u) ^ 2 / 4).
  { unfold gap, Rabs. unfold half. cbn [middle fst snd]. destruct Rcase_abs; lra. }
  replace (INR (S d) * _) with (gap u (d, s) ^ 2 + (INR d * lower + INR d * upper) / 2); [lra|].
  rewrite S_INR. field. generalize (pos_INR d). lra.
Qed.

(** With enough depths, the mean gap is small for every sequence in [0, 1] at once. *)
Theorem gaps_are_small e : 0 < e -> exists D, forall u, (forall a, 0 <= u a <= 1) -> blocks D O (gap u) <= e.
Proof.
  intros He. destruct (large_count 1 (e * e)) as (D & HD%two_le_INR & Hmany); [nra|].
  exists D. intros u Hu. pose proof (random_blocks D O) as HE.
  assert (Hsquares : blocks D O (fun block => gap u block ^ 2) <= e * e).
  { apply Rmult_le_reg_l with (INR D); [lra|]. rewrite gaps_add_up.
    assert (scales D O (fun a => u a ^ 2) <= 1); [|nra].
    apply (expect_at_most (random_scales D O)). intros a _. generalize (Hu a). nra. }
  assert (Hlinear : blocks D O (fun block => 2 * e * gap u block) <= blocks D O (fun block => gap u block ^ 2) + e * e).
  { apply (expect_le_plus HE). intros block _. generalize (pow2_ge_0 (gap u block - e)). lra. }
  rewrite (expect_scale HE) in Hlinear. nra.
Qed.
