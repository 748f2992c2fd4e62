(** * The mixed difference of a potential, taken in both orders

    Draw each index from a rung of a ladder. Then a step in one task's rung moves the other task's mean chance by as
    much as the other way round, up to the ratio of the two rates. *)

From Truthbound Require Export Waiting TwoTaskGrid.

(** U is concave on the square up to L, with a supergradient (p, q) that lies in the unit square. *)
Definition potential L (U p q : nat -> nat -> R) := forall i k, (i <= L)%nat -> (k <= L)%nat ->
  0 <= p i k <= 1 /\ 0 <= q i k <= 1 /\ forall i' k', (i' <= L)%nat -> (k' <= L)%nat ->
  U i' k' <= U i k + (INR i' - INR i) * p i k + (INR k' - INR k) * q i k.

Lemma potential_transpose L U p q : potential L U p q ->
  potential L (fun k i => U i k) (fun k i => q i k) (fun k i => p i k).
Proof.
  intros H k i Hk Hi. destruct (H i k Hi Hk) as (Hp & Hq & HU). do 2 (split; auto).
  intros k' i' Hk' Hi'. specialize (HU i' k' Hi' Hk'). lra.
Qed.

Lemma potential_slopes L U p q k : potential L U p q -> (k <= L)%nat -> has_slopes L (fun i => U i k) (fun i => p i k).
Proof.
  intros H Hk. split; intros i Hi; [now apply H|].
  destruct (H i k) as (_ & _ & Hup), (H (S i) k) as (_ & _ & Hdown); try lia.
  generalize (Hup (S i) k Hi Hk) (Hdown i k ltac:(lia) Hk). rewrite S_INR. lra.
Qed.

(** A mean of potentials is a potential. *)
Lemma potential_mean {A} {P : A -> Prop} {E} (HE : random P E) L (U p q : A -> nat -> nat -> R) :
  (forall a, P a -> potential L (U a) (p a) (q a)) ->
  potential L (fun i k => E (fun a => U a i k)) (fun i k => E (fun a => p a i k)) (fun i k => E (fun a => q a i k)).
Proof.
  intros H i k Hi Hk. do 2 (split; [apply (expect_between HE); intros; now apply H|]).
  intros i' k' Hi' Hk'. rewrite <- !(expect_scale HE), <- !(expect_plus HE).
  apply (expect_le HE). intros. now apply H.
Qed.

(** The mean of f when its two indices are drawn independently. *)
Definition mean_of_two (E F : (nat -> R) -> R) (f : nat -> nat -> R) := E (fun i => F (fun k => f i k)).

Lemma mean_of_two_swap {P Q E F} f : random P E -> random Q F ->
  mean_of_two F E (fun k i => f i k) = mean_of_two E F f.
Proof. intros HE HF. symmetry. exact (expect_swap HE f HF). Qed.

(** A step up the first ladder, whatever the lottery of the second index. *)
Lemma potential_step {L N error r E F U p q} a : ladder L N error r E -> random (fun k => (k <= L)%nat) F ->
  potential L U p q -> (a < N)%nat ->
  close error (r * (mean_of_two (E (S a)) F U - mean_of_two (E a) F U)) (mean_of_two (E (S a)) F p).
Proof.
  intros HE HF HU Ha. rewrite <- !(mean_of_two_swap _ (rung_random HE _) HF). unfold close, mean_of_two.
  rewrite <- (expect_minus HF), <- (expect_scale HF), <- (expect_minus HF). apply (expect_between HF).
  intros k Hk. apply (rung_step HE); eauto using potential_slopes.
Qed.

(** Both sides are about r r' times one mixed difference of U. *)
Lemma mixed_difference {L N error r r' E F U p q} a c : ladder L N error r E -> ladder L N error r' F ->
  potential L U p q -> 0 <= r -> 0 <= r' -> (a < N)%nat -> (c < N)%nat ->
  close (2 * (r + r') * error)
    (r' * (mean_of_two (E (S a)) (F (S c)) p - mean_of_two (E (S a)) (F c) p))
    (r * (mean_of_two (E (S a)) (F (S c)) q - mean_of_two (E a) (F (S c)) q)).
Proof.
  intros HE HF HU Hr Hr' Ha Hc.
  pose proof (fun n => potential_step a HE (rung_random HF n) HU Ha) as Hfirst.
  pose proof (fun n => potential_step c HF (rung_random HE n) (potential_transpose _ _ _ _ HU) Hc) as Hsecond.
  generalize (Hfirst c) (Hfirst (S c)) (Hsecond a) (Hsecond (S a)).
  rewrite !(mean_of_two_swap U (rung_random HE _) (rung_random HF _)).
  rewrite !(mean_of_two_swap q (rung_random HE _) (rung_random HF _)). clear -Hr Hr'.
  assert (Hscale : forall s x y, 0 <= s -> close error x y -> close (s * error) (s * x) (s * y))
    by (unfold close; intros; nra).
  intros ?%(Hscale r') ?%(Hscale r') ?%(Hscale r) ?%(Hscale r); auto. unfold close in *. lra.
Qed.

(** The mean of a function of the indices when its four indices are drawn independently. *)
Definition mean_of_four (E1 E2 E3 E4 : (nat -> R) -> R) (f : on_indices) :=
  E1 (fun i => E2 (fun j => E3 (fun k => E4 (fun l => f i j k l)))).

Section FourIndices.
  Context {P1 P2 P3 P4 : nat -> Prop} {E1 E2 E3 E4 : (nat -> R) -> R}.
  Context (H1 : random P1 E1) (H2 : random P2 E2) (H3 : random P3 E3) (H4 : random P4 E4).

  Lemma mean_of_four_between low high f : (forall i j k l, P1 i -> P2 j -> P3 k -> P4 l -> low <= f i j k l <= high) ->
    low <= mean_of_four E1 E2 E3 E4 f <= high.
  Proof.
    intros H. apply (expect_between H1); intros. apply (expect_between H2); intros.
    apply (expect_between H3); intros. apply (expect_between H4); auto.
  Qed.

  Lemma mean_of_four_complement f :
    mean_of_four E1 E2 E3 E4 (fun i j k l => 1 - f i j k l) = 1 + -1 * mean_of_four E1 E2 E3 E4 f.
  Proof.
    apply (expect_affine H1); intros. apply (expect_affine H2); intros.
    apply (expect_affine H3); intros. apply (expect_affine H4); intros. lra.
  Qed.

  Lemma first_machine_outside f :
    mean_of_two E1 E3 (fun i k => E2 (fun j => E4 (fun l => f i j k l))) = mean_of_four E1 E2 E3 E4 f.
  Proof. apply (expect_ext H1); intros. apply (expect_swap H3 _ H2). Qed.

  Lemma second_machine_outside f :
    mean_of_two E2 E4 (fun j l => E1 (fun i => E3 (fun k => f i j k l))) = mean_of_four E1 E2 E3 E4 f.
  Proof.
    unfold mean_of_four. rewrite (expect_swap H1 _ H2). apply (expect_ext H2); intros.
    rewrite (expect_swap H4 _ H1). apply (expect_ext H1); intros. apply (expect_swap H4 _ H3).
  Qed.
End FourIndices.

(** The first three indices climb a ladder E, and the fourth a ladder F of twice the rate. *)
Definition on_rungs (E F : nat -> (nat -> R) -> R) (f : on_indices) : on_indices :=
  fun a b c d => mean_of_four (E a) (E b) (E c) (F d) f.

Section Machines.
  Context {L N : nat} {error r slack : R} {E F : nat -> (nat -> R) -> R} {p q : on_indices}.
  Context (HE : ladder L N error r E) (HF : ladder L N error (2 * r) F).
  Context (Hr : 0 < r) (Hgrid : on_grid L slack p q).
  Let P := on_rungs E F p.
  Let Q := on_rungs E F q.
  Let RE := rung_random HE.
  Let RF := rung_random HF.

  (** Machine 1's two rates are equal. *)
  Lemma first_machine_equation a b c d : (a < N)%nat -> (c < N)%nat ->
    close (4 * error) (P (S a) b (S c) d - P (S a) b c d) (Q (S a) b (S c) d - Q a b (S c) d).
  Proof.
    intros Ha Hc. destruct Hgrid as [Hchances [U HU] _ _].
    set (inner := fun (f : on_indices) i k => E b (fun j => F d (fun l => f i j k l))).
    assert (Hpotential : potential L (inner U) (inner p) (inner q)).
    { apply (potential_mean (RE b)); intros j Hj. apply (potential_mean (RF d)); intros l Hl i k Hi Hk.
      destruct (Hchances i j k l); auto. }
    generalize (mixed_difference a c HE HE Hpotential ltac:(lra) ltac:(lra) Ha Hc). unfold inner.
    rewrite !(first_machine_outside (RE _) (RE _) (RE _)). unfold close, P, Q, on_rungs. clear -Hr. nra.
  Qed.

  (** Machine 2's are not. *)
  Lemma second_machine_equation a b c d : (b < N)%nat -> (d < N)%nat ->
    close (6 * error) (2 * (P a (S b) c (S d) - P a (S b) c d)) (Q a (S b) c (S d) - Q a b c (S d)).
  Proof.
    intros Hb Hd. destruct Hgrid as [Hchances _ [V HV] _].
    set (inner := fun (f : on_indices) j l => E a (fun i => E c (fun k => f i j k l))).
    assert (Hpotential :
      potential L (inner V) (inner (fun i j k l => 1 - p i j k l)) (inner (fun i j k l => 1 - q i j k l))).
    { apply (potential_mean (RE a)); intros i Hi. apply (potential_mean (RE c)); intros k Hk j l Hj Hl.
      destruct (Hchances i j k l); auto. repeat split; auto; lra. }
    generalize (mixed_difference b d HE HF Hpotential ltac:(lra) ltac:(lra) Hb Hd). unfold inner.
    rewrite !(second_machine_outside (RE _) (RE _) (RE _) (RF _)).
    rewrite !(mean_of_four_complement (RE _) (RE _) (RE _) (RF _)). unfold close, P, Q, on_rungs. clear -Hr. nra.
  Qed.

  (** Rung 0 is index 0 and no other rung holds it, so a task that rests on the rungs rests on the grid. *)
  Lemma resting_on_rungs m a b :
    1 - slack <= P O (S m) a b <= 1 /\ 0 <= P (S m) O a b <= slack /\
    1 - slack <= Q a b O (S m) <= 1 /\ 0 <= Q a b (S m) O <= slack.
  Proof.
    assert (Hzero : forall rate G, ladder L N error rate G -> random (eq O) (G O)).
    { intros rate G HG. rewrite (functional_extensionality _ _ (rung_zero HG)). now apply random_point. }
    pose proof (Hzero _ _ HE) as ZE. pose proof (Hzero _ _ HF) as ZF.
    pose proof (rung_positive HE m) as PE. pose proof (rung_positive HF m) as PF.
    destruct Hgrid as [Hchances _ _ Hresting]. split; [|split; [|split]].
    - apply (mean_of_four_between ZE PE (RE a) (RF b)). intros i j k l <- ? ? ?.
      split; [apply Hresting | apply Hchances]; lia.
    - apply (mean_of_four_between PE ZE (RE a) (RF b)). intros i j k l ? <- ? ?.
      split; [apply Hchances | apply Hresting]; lia.
    - apply (mean_of_four_between (RE a) (RE b) ZE PF). intros i j k l ? ? <- ?.
      split; [apply Hresting | apply Hchances]; lia.
    - apply (mean_of_four_between (RE a) (RE b) PE ZF). intros i j k l ? ? ? <-.
      split; [apply Hchances | apply Hresting]; lia.
  Qed.

  (** Holding the other task at index 0 is holding it at rung 0. *)
  Lemma first_task_alone a b c d : on_rungs E F (fun i j _ _ => p i j O O) a b c d = P a b O O.
  Proof.
    apply (expect_ext (RE a)); intros. apply (expect_ext (RE b)); intros.
    now rewrite (expect_const (RE c)), (expect_const (RF d)), (rung_zero HE), (rung_zero HF).
  Qed.

  Lemma second_task_alone a b c d : on_rungs E F (fun _ _ k l => q O O k l) a b c d = Q O O c d.
  Proof.
    unfold Q, on_rungs, mean_of_four. now rewrite (expect_const (RE a)), (expect_const (RE b)), !(rung_zero HE).
  Qed.
End Machines.
