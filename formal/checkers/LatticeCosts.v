(** * The cost of a lattice instance, as a polynomial (SPEC.md, section 12) *)

From Truthbound Require Export Shifts.

(** The tasks of an instance, as an optimal schedule allocates them. Any other would be sound too. *)
Record instance := Instance { rival : list (task_type * bool); instance_weight : bigZ }.

Definition shifted rho h (l : list (task_type * bool)) : schedule :=
  map (fun '(s, first) => (type_times rho (shift h s), first)) l.

Lemma shifted_fits rho h n l : 0 < rho -> (0 < length l <= n)%nat -> fits n (shifted rho h l).
Proof.
  split; [unfold shifted; now rewrite map_length|].
  intros s first ([] & [= <- _] & _)%in_map_iff. now apply type_positive.
Qed.

(** ** Makespans as fractions *)

Definition stands_for (x : fraction) (r : R) := 0 < val (den x) /\ frac x = r.

Definition add_fractions x y := Fraction (num x * den y + num y * den x) (den x * den y).

Lemma add_fractions_spec x y r s : stands_for x r -> stands_for y s -> stands_for (add_fractions x y) (r + s).
Proof.
  intros [? <-] [? <-]. unfold stands_for, frac. cbn [add_fractions num den]. autorewrite with val.
  split; [nra | field; lra].
Qed.

Lemma val_pow x k : val (x ^ of_nat k) = val x ^ k.
Proof. unfold val, of_nat. now rewrite BigZ.spec_pow, BigZ.spec_of_Z, pow_IZR. Qed.

Section Cost.
  Variable rho : fraction.

  Definition power (e : Z) :=
    let k := of_nat (Z.abs_nat e) in
    if (e <? 0)%Z then Fraction (den rho ^ k) (num rho ^ k) else Fraction (num rho ^ k) (den rho ^ k).

  Fixpoint exact_load (on_first : bool) (l : list (task_type * bool)) :=
    match l with
    | [] => Fraction 0 1
    | (At i j, first) :: l =>
        let rest := exact_load on_first l in
        if Bool.eqb first on_first then add_fractions (power (if on_first then i else j)) rest else rest
    end.

  Definition exact_span l :=
    let first := exact_load true l in let second := exact_load false l in
    if at_most first second then second else first.

  (** Weight times makespan over optimum, rounded down to a multiple of 1 / scale, for each outcome. *)
  Definition instance_cost (scale unit : bigZ) (I : instance) :=
    let optimum := exact_span (rival I) in
    over_outcomes (rival I) (fun outcome => let makespan := exact_span outcome in
      instance_weight I * scale * num makespan * den optimum / (unit * den makespan * num optimum))%bigZ.

  Hypothesis Hrho : is_positive rho = true.

  Lemma power_spec e : stands_for (power e) (powerRZ (frac rho) e).
  Proof.
    destruct (is_positive_true rho Hrho) as (Hnum & Hden & _). unfold power, stands_for, frac.
    pose proof (pow_lt _ (Z.abs_nat e) Hnum). pose proof (pow_lt _ (Z.abs_nat e) Hden).
    destruct e; cbn [Z.ltb Z.compare Z.abs_nat num den powerRZ] in *; rewrite !val_pow; split; auto;
      unfold Rdiv; rewrite ?Rpow_mult_distr, ?pow_inv; simpl; field; lra.
  Qed.

  (** A shift by h multiplies every makespan by rho^h. *)
  Lemma exact_span_spec h l : stands_for (exact_span l) (span (shifted (frac rho) h l) / powerRZ (frac rho) h).
  Proof.
    destruct (is_positive_true rho Hrho) as (_ & _ & Hpositive). pose proof (powerRZ_lt _ h Hpositive) as Hfactor.
    assert (Hload : forall i,
      stands_for (exact_load (is_first i) l) (schedule_load i (shifted (frac rho) h l) / powerRZ (frac rho) h)).
    { intros i. induction l as [|[[a b] first] l IH]; cbn [exact_load shifted map schedule_load].
      - unfold stands_for, frac. cbn [num den]. rewrite val_0, val_1. lra.
      - fold (shifted (frac rho) h l). destruct Bool.eqb; cbn [ind]; [|now rewrite Rmult_0_l, Rplus_0_l].
        rewrite Rdiv_plus_distr. apply add_fractions_spec; auto.
        replace (_ / _) with (powerRZ (frac rho) (if is_first i then a else b)); [apply power_spec|].
        destruct i; cbn [time is_first shift type_times fst snd]; rewrite powerRZ_add by lra; field; lra. }
    destruct (Hload Machine1) as [Hden1 H1], (Hload Machine2) as [Hden2 H2].
    unfold exact_span, span. cbn [is_first] in *.
    apply Rinv_0_lt_compat in Hfactor. unfold Rdiv in *.
    destruct (at_most_spec _ _ Hden1 Hden2); split; auto; split_max; nra.
  Qed.

  (** Whatever the shift, the polynomial is at most the instance's weight times its mean ratio. *)
  Theorem instance_cost_le scale unit I n A h : 0 < val unit -> (0 < length (rival I) <= n)%nat ->
    eval (J_at (frac rho) n A h) (instance_cost scale unit I) <=
    val scale * (val (instance_weight I) / val unit * mean_ratio n A (shifted (frac rho) h (rival I))).
  Proof.
    intros Hunit Hlength. destruct (is_positive_true rho Hrho) as (_ & _ & Hpositive).
    pose proof (random_seats n _ (proj2 Hlength)) as HE. unfold J_at, instance_cost, mean_ratio.
    rewrite (proj2 (over_outcomes_represents _ _ _ _)) by (rewrite room_all; now apply le_INR).
    unfold shifted at 1. rewrite map_length, <- !(expect_scale HE). apply (expect_le HE). intros ks _.
    set (outcome := decided (wins (frac rho) A h) ks (rival I)).
    replace (decided (rule A) ks _) with (shifted (frac rho) h outcome).
    2: { unfold outcome. generalize (rival I) ks. intros l. induction l as [|[] l IH]; intros; simpl; now rewrite ?IH. }
    pose proof (span_positive n _ (shifted_fits _ h n _ Hpositive Hlength)) as Hspan.
    pose proof (powerRZ_lt _ h Hpositive) as Hfactor.
    destruct (exact_span_spec h outcome) as [Hden Hown], (exact_span_spec h (rival I)) as [Hden' Hbest].
    assert (Hnum : forall x r, 0 < val (den x) -> frac x = r -> val (num x) = r * val (den x))
      by (intros x r ? <-; unfold frac; field; lra).
    apply Hnum in Hown, Hbest; auto.
    eapply Rle_trans; [apply val_div|]; rewrite !val_mul, ?Hown, Hbest.
    - repeat apply Rmult_lt_0_compat; auto using Rinv_0_lt_compat.
    - right. field. lra.
  Qed.
End Cost.
