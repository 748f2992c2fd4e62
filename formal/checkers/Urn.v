(** * The thresholds of one component of a mixture (SPEC.md, section 10)

    An urn holds [count c] tickets for cell c. Each place draws a ticket, and then an atom of
    that cell. For n tasks the ticket is taken away, and for any number it is put back. *)

From Truthbound Require Export Pairs.

Section Urn.
  Variables (m : nat) (allowed : nat -> Prop) (in_cell : nat -> (nat -> R) -> R) (taken : R).
  Hypothesis random_in_cell : forall c, (c < m)%nat -> random allowed (in_cell c).

  Definition take (count : nat -> R) c d := count d - taken * ind (d =? c).
  Definition push (a : nat) (atom : nat -> nat) j := match j with O => a | S j => atom j end.

  Fixpoint urn n count size (f : (nat -> nat) -> R) :=
    match n with
    | O => f (fun _ => O)
    | S n => pick m (fun c => count c / size) (fun c => in_cell c (fun a =>
               urn n (take count c) (size - taken) (fun atom => f (push a atom))))
    end.

  (** The urn has [size] whole tickets, enough for n draws. *)
  Definition lasts n count size := sum m count = size /\
    (taken = 0 /\ 0 < size \/ taken = 1 /\ INR n <= size) /\
    forall c, (c < m)%nat -> exists tickets, count c = IZR tickets /\ 0 <= count c.

  Lemma lasts_size n count size k : lasts n count size -> (k < n)%nat -> 0 < size - INR k * taken.
  Proof. intros (_ & H & _) Hk%le_INR. rewrite S_INR in Hk. destruct H as [[-> ?]|[-> ?]]; lra. Qed.

  Lemma pick_take count c h : (c < m)%nat -> pick m (take count c) h = pick m count h - taken * h c.
  Proof.
    intros. rewrite <- (sum_at m c h), <- sum_scale by auto. unfold pick. rewrite <- sum_minus.
    apply sum_ext; intros. unfold take. lra.
  Qed.

  Lemma random_ticket n count size : lasts (S n) count size ->
    random (fun c => (c < m)%nat /\ lasts n (take count c) (size - taken)) (pick m (fun c => count c / size)).
  Proof.
    intros Hlasts. assert (Hsize : 0 < size) by (generalize (lasts_size _ _ _ O Hlasts ltac:(lia)); simpl; lra).
    destruct Hlasts as (Hsum & Hmode & Hwhole). rewrite S_INR in Hmode.
    eapply random_weaken; [apply random_pick|].
    - intros c (_ & _ & ?)%Hwhole. now apply div_nonneg.
    - unfold Rdiv. rewrite sum_scale_r, Hsum. field. lra.
    - intros c [Hc Hdrawn]. repeat split; [auto | |lra|]; unfold take.
      + rewrite sum_minus, Hsum, (sum_single m c) by (auto; intros; compare_nats; lra). compare_nats. lra.
      + intros d (tickets & Htickets & ?)%Hwhole. compare_nats; [subst d | exists tickets; lra].
        destruct Hmode as [[-> _]|[-> _]]; [exists tickets; lra|]. exists (tickets - 1)%Z.
        rewrite minus_IZR. enough (1 <= IZR tickets) by lra. apply IZR_le, (Zlt_le_succ 0), lt_IZR.
        apply Rinv_0_lt_compat in Hsize. unfold Rdiv in Hdrawn. nra.
  Qed.

  Lemma random_urn n : forall count size, lasts n count size ->
    random (fun atom => forall j, (j < n)%nat -> allowed (atom j)) (urn n count size).
  Proof.
    induction n; intros count size Hlasts; [apply random_point; lia|].
    apply (random_then _ _ _ _ (random_ticket _ _ _ Hlasts)). intros c [Hc Hrest].
    apply (random_then _ _ _ _ (random_in_cell c Hc)). intros a Ha.
    apply (random_map _ _ _ _ (IHn _ _ Hrest)). intros atom Hatom [|j] Hj; simpl; auto with arith.
  Qed.

  Section Moments.
    Variables f g : nat -> R.
    Let F c := in_cell c f.
    Let G c := in_cell c g.

    (** One draw, when what follows is a combination of 1, F, G and F G at its cell. *)
    Lemma first_draw n count size h k0 k1 k2 k3 : lasts (S n) count size ->
      (forall c, (c < m)%nat -> lasts n (take count c) (size - taken) ->
         h c = k0 + k1 * F c + k2 * G c + k3 * (F c * G c)) ->
      pick m (fun c => count c / size) h =
      k0 + (k1 * pick m count F + k2 * pick m count G + k3 * pick m count (fun c => F c * G c)) / size.
    Proof.
      intros Hlasts Hh. pose proof (random_ticket _ _ _ Hlasts) as HE.
      erewrite (expect_ext HE) by (intros c []; now apply Hh).
      rewrite !(expect_plus HE), (expect_const HE), !(expect_scale HE).
      assert (Hpick : forall h, pick m (fun c => count c / size) h = pick m count h / size).
      { intros. unfold pick, Rdiv. rewrite <- sum_scale_r. apply sum_ext; intros; lra. }
      rewrite !Hpick. lra.
    Qed.

    Lemma urn_one n : forall count size j, lasts n count size -> (j < n)%nat ->
      urn n count size (fun atom => g (atom j)) = pick m count G / size.
    Proof.
      induction n; intros count size j Hlasts Hj; [lia|]. cbn [urn]. destruct j as [|j]; cbn [push].
      - rewrite (first_draw n _ _ _ 0 0 1 0); [lra | auto|]. intros c Hc Hrest.
        rewrite (expect_ext (random_in_cell c Hc) _ g); [unfold G; lra|].
        intros. apply (expect_const (random_urn _ _ _ Hrest)).
      - generalize (lasts_size _ _ _ 0 Hlasts ltac:(lia)) (lasts_size _ _ _ 1 Hlasts ltac:(lia)). simpl INR. intros.
        rewrite (first_draw n _ _ _ (pick m count G / (size - taken)) 0 (- taken / (size - taken)) 0);
          [field; lra | auto|].
        intros c Hc Hrest. rewrite (expect_const (random_in_cell c Hc)), IHn, pick_take by (auto; lia). lra.
    Qed.

    Definition pair_moment count size :=
      (pick m count F * pick m count G - taken * pick m count (fun c => F c * G c)) / (size * (size - taken)).

    Lemma urn_two_in_order n : forall count size j k, lasts n count size -> (j < k < n)%nat ->
      urn n count size (fun atom => f (atom j) * g (atom k)) = pair_moment count size.
    Proof.
      induction n; intros count size j [|k] Hlasts Hjk; try lia. cbn [urn]. unfold pair_moment.
      generalize (lasts_size _ _ _ 0 Hlasts ltac:(lia)) (lasts_size _ _ _ 1 Hlasts ltac:(lia)). simpl INR. intros.
      destruct j as [|j]; cbn [push].
      - rewrite (first_draw n _ _ _ 0 (pick m count G / (size - taken)) 0 (- taken / (size - taken)));
          [field; lra | auto|].
        intros c Hc Hrest. pose proof (random_in_cell c Hc) as HE.
        erewrite (expect_ext HE) by (intros; apply (expect_scale (random_urn _ _ _ Hrest))).
        rewrite (expect_scale_r HE), urn_one, pick_take by (auto; lia). fold (F c). lra.
      - pose proof (lasts_size _ _ _ 2 Hlasts ltac:(lia)) as Hthird. simpl INR in Hthird.
        set (rest := (size - taken) * (size - taken - taken)).
        rewrite (first_draw n _ _ _
          ((pick m count F * pick m count G - taken * pick m count (fun c => F c * G c)) / rest)
          (- taken * pick m count G / rest) (- taken * pick m count F / rest) (2 * taken * taken / rest));
          [unfold rest; field; lra | auto|].
        intros c Hc Hrest. rewrite (expect_const (random_in_cell c Hc)), IHn by (auto; lia).
        unfold pair_moment. rewrite !pick_take by auto. fold rest. lra.
    Qed.
  End Moments.

  (** Every two places have the same joint law. *)
  Theorem urn_two n count size f g p : lasts n count size -> distinct n p ->
    urn n count size (fun atom => f (atom (fst p)) * g (atom (snd p))) = pair_moment f g count size.
  Proof.
    intros Hlasts (Hj & Hk & Hjk). destruct (lt_dec (fst p) (snd p)); [now apply urn_two_in_order|].
    erewrite (expect_ext (random_urn _ _ _ Hlasts)) by (intros; apply Rmult_comm).
    rewrite urn_two_in_order by (auto; lia). unfold pair_moment, pick.
    rewrite (sum_ext m (fun c => count c * (_ * _)) (fun c => count c * (in_cell c f * in_cell c g))); intros; lra.
  Qed.
End Urn.
