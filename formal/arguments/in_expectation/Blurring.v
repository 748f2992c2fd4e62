(** * The blurred chances of one task are monotone *)

From Truthbound Require Export TwoTaskGrid Domination.

(** Any two of the numbers that differ do so by at least the gap. *)
Definition separated (numbers : list R) gap := forall x y, In x numbers -> In y numbers -> x < y -> x + gap <= y.

Lemma numbers_are_separated numbers : exists gap, 0 < gap /\ separated numbers gap.
Proof.
  enough (H : forall both : list (R * R), exists gap, 0 < gap /\ forall x y, In (x, y) both -> x < y -> x + gap <= y).
  { destruct (H (list_prod numbers numbers)) as (gap & Hgap & Hapart). exists gap. split; auto.
    intros x y Hx Hy. now apply Hapart, in_prod. }
  induction both as [|[a b] both (gap & Hgap & Hapart)]; [exists 1; split; [lra | easy]|].
  exists (if Rlt_dec a b then Rmin gap (b - a) else gap).
  split; [|intros x y [[= <- <-]|Hin] Hlt; [|specialize (Hapart x y Hin Hlt)]]; destruct Rlt_dec; split_max; lra.
Qed.

(** A task's chance of going to machine 1 falls with its first index, and rises with its second. *)
Definition monotone_chances L (f : nat -> nat -> R) := forall i j i' j',
  (i <= i' <= L)%nat -> (j' <= j <= L)%nat -> f i' j' <= f i j.

Lemma monotone_by_steps L f :
  (forall i i' j, (i < i' <= L)%nat -> (j <= L)%nat -> f i' j <= f i j) ->
  (forall i j j', (j' < j <= L)%nat -> (i <= L)%nat -> f i j' <= f i j) -> monotone_chances L f.
Proof.
  intros Hfalls Hrises i j i' j' Hi Hj. apply Rle_trans with (f i j').
  - destruct (Nat.eq_dec i i') as [->|]; [lra | apply Hfalls; lia].
  - destruct (Nat.eq_dec j j') as [->|]; [lra | apply Hrises; lia].
Qed.

(** Add what a potential says of a change to what it says of the change back. *)
Theorem potentials_are_monotone L slack p q : on_grid L slack p q ->
  monotone_chances L (fun i j => p i j O O) /\ monotone_chances L (q O O).
Proof.
  intros [_ [U HU] [V HV] _]. pose proof (Nat.le_0_l L) as H0.
  split; apply monotone_by_steps; intros a b c [Hlt Hhigh] Hother;
    pose proof (lt_INR _ _ Hlt); pose proof (Nat.le_trans _ _ _ (Nat.lt_le_incl _ _ Hlt) Hhigh) as Hlow.
  - generalize (HU a c O O b O Hlow Hother H0 H0 Hhigh H0) (HU b c O O a O Hhigh Hother H0 H0 Hlow H0). nra.
  - generalize (HV a b O O c O Hother Hhigh H0 H0 Hlow H0) (HV a c O O b O Hother Hlow H0 H0 Hhigh H0). nra.
  - generalize (HU O O a c O b H0 H0 Hlow Hother H0 Hhigh) (HU O O b c O a H0 H0 Hhigh Hother H0 Hlow). nra.
  - generalize (HV O O a b O c H0 H0 Hother Hhigh H0 Hlow) (HV O O a c O b H0 H0 Hother Hlow H0 Hhigh). nra.
Qed.

(** The mean of f, with each time of the task s blurred. *)
Definition blurred_task (K K' : R -> blur) (f : nat -> nat -> R) (s : task) :=
  mean (K (fst s)) (fun i => mean (K' (snd s)) (fun j => f i j)).

Section Blurs.
  Variables (numbers : list R) (h e : R) (L : nat).
  Hypotheses (Hh : 0 < h) (Hgap : separated numbers (2 * e)).

  Definition blurs (K : R -> blur) := forall x, In x numbers -> near h L e x (K x).

  Lemma random_blur K x : blurs K -> In x numbers ->
    random (fun i => (i <= L)%nat /\ - e <= INR i * h - x <= e) (mean (K x)).
  Proof. intros HK Hx. now apply lottery_random, HK. Qed.

  (** Equal times share a blur, and the blurs of others do not overlap. *)
  Lemma blurs_keep_order K x y f g : blurs K -> In x numbers -> In y numbers -> x <= y ->
    (forall i i', (i <= i' <= L)%nat -> f i <= g i') -> mean (K x) f <= mean (K y) g.
  Proof.
    intros HK Hx Hy [Hlt| <-] Hfg.
    - apply (expect_at_most (random_blur K x HK Hx)). intros i [_ Hi].
      apply (expect_at_least (random_blur K y HK Hy)). intros i' [HL Hi']. apply Hfg. split; auto.
      apply INR_le. specialize (Hgap x y Hx Hy Hlt). nra.
    - apply (expect_le (random_blur K x HK Hx)). intros i [Hi _]. apply Hfg. lia.
  Qed.

  Lemma blurs_reverse_order K x y f g : blurs K -> In x numbers -> In y numbers -> x <= y ->
    (forall i i', (i <= i' <= L)%nat -> g i' <= f i) -> mean (K y) g <= mean (K x) f.
  Proof.
    intros HK Hx Hy Hle Hfg.
    enough (H : mean (K x) (fun i => -1 * f i) <= mean (K y) (fun i => -1 * g i)).
    { rewrite (expect_scale (random_blur K x HK Hx)), (expect_scale (random_blur K y HK Hy)) in H. lra. }
    apply blurs_keep_order; auto. intros i i' H%Hfg. lra.
  Qed.

  (** So a blurred chance is monotone on the tasks with those times. *)
  Theorem blurred_task_monotone K K' f s t : blurs K -> blurs K' -> monotone_chances L f ->
    In s (list_prod numbers numbers) -> In t (list_prod numbers numbers) -> dominates s t ->
    blurred_task K K' f t <= blurred_task K K' f s.
  Proof.
    destruct s, t. intros HK HK' Hf []%in_prod_iff []%in_prod_iff [].
    apply blurs_reverse_order; auto. intros i i' Hi. apply blurs_keep_order; auto.
  Qed.

  Lemma blurred_task_range K K' f s : blurs K -> blurs K' -> In s (list_prod numbers numbers) ->
    (forall i j, 0 <= f i j <= 1) -> 0 <= blurred_task K K' f s <= 1.
  Proof.
    destruct s as [x y]. intros HK HK' [Hx Hy]%in_prod_iff Hf.
    apply (expect_between (random_blur K x HK Hx)). intros i _. now apply (expect_between (random_blur K' y HK' Hy)).
  Qed.
End Blurs.
