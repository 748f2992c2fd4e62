(** * Any number of distinct random places among n *)

From Coq Require Export Permutation.
From Truthbound Require Export Pairs.

Section Places.
  Variable n : nat.

  (** A set of places that are still free. *)
  Definition all_free (k : nat) := true.
  Definition without (k : nat) (free : nat -> bool) l := if l =? k then false else free l.
  Definition room (free : nat -> bool) := sum n (fun k => ind (free k)).

  Lemma room_all : room all_free = INR n.
  Proof. unfold room, all_free. rewrite sum_const. simpl. lra. Qed.

  Lemma room_without k free : (k < n)%nat -> free k = true -> room (without k free) = room free - 1.
  Proof.
    intros Hk Hfree. rewrite <- (sum_at n k (fun _ => 1)) by auto. unfold room. rewrite <- sum_minus.
    apply sum_ext; intros. unfold without. compare_nats; subst; rewrite ?Hfree; simpl; lra.
  Qed.

  (** Draws one free place. *)
  Definition free_place free := pick n (fun k => ind (free k) / room free).

  Lemma random_free_place free : 0 < room free -> random (fun k => (k < n)%nat /\ free k = true) (free_place free).
  Proof.
    intros H. eapply random_weaken; [apply random_pick|].
    - intros. apply div_nonneg; [apply ind_range | auto].
    - unfold Rdiv. rewrite sum_scale_r. fold (room free). field. lra.
    - intros k. cbv beta. destruct (free k); simpl; intros []; [auto | lra].
  Qed.

  (** Draws a list of r distinct free places. *)
  Fixpoint places r free (f : list nat -> R) :=
    match r with
    | O => f []
    | S r => free_place free (fun k => places r (without k free) (fun later => f (k :: later)))
    end.

  Definition seats r free (ks : list nat) :=
    length ks = r /\ NoDup ks /\ forall k, In k ks -> (k < n)%nat /\ free k = true.

  (** With room for r + 1 places, there is room for r after the first. *)
  Lemma random_first_place r free : INR (S r) <= room free ->
    random (fun k => (k < n)%nat /\ free k = true /\ INR r <= room (without k free)) (free_place free).
  Proof.
    rewrite S_INR. pose proof (pos_INR r). intros.
    eapply random_weaken; [apply random_free_place; lra|].
    intros k []. rewrite room_without by auto. repeat split; auto. lra.
  Qed.

  Lemma random_places r : forall free, INR r <= room free -> random (seats r free) (places r free).
  Proof.
    induction r; intros free Hroom; [apply random_point; repeat split; easy || constructor|].
    apply (random_then _ _ _ _ (random_first_place r free Hroom)). intros k (Hk & Hfree & Hrest).
    apply (random_map _ _ _ _ (IHr _ Hrest)). intros ks (<- & Hdistinct & Hks). split; [easy|]. split.
    - constructor; auto. intros [_ H]%Hks. revert H. unfold without. now compare_nats.
    - intros l [<-|[? H]%Hks]; auto. revert H. unfold without. now compare_nats.
  Qed.

  Lemma two_places f : (2 <= n)%nat -> places 2 all_free f = pairs n (fun p => f [fst p; snd p]).
  Proof.
    intros Hn%two_le_INR. apply sum_ext; intros k Hk. unfold places, free_place, pick.
    rewrite <- sum_scale, room_without, room_all by auto. apply sum_ext; intros.
    unfold without, all_free. cbn [fst snd]. compare_nats; field; lra.
  Qed.

  (** ** The mean of a product, with each factor at a place of its own *)

  Fixpoint moment free (factors : list (nat -> R)) :=
    match factors with [] => 1 | f :: later => free_place free (fun k => f k * moment (without k free) later) end.

  Lemma moment_range factors : (forall f k, In f factors -> 0 <= f k <= 1) ->
    forall free, 0 <= moment free factors <= 1.
  Proof.
    induction factors as [|f later IH]; simpl; intros H free; [lra|].
    assert (Hrange : forall k, 0 <= f k * moment (without k free) later <= 1).
    { intros k. generalize (H f k ltac:(auto)) (IH ltac:(auto) (without k free)). nra. }
    destruct (sum_nonneg n (fun k => ind (free k))) as [Hroom%random_free_place|Hroom]; [intros; apply ind_range| |].
    - apply (expect_between Hroom). intros. apply Hrange.
    - unfold free_place, pick, room, Rdiv. rewrite <- Hroom, Rinv_0, sum_zero; intros; lra.
  Qed.

  Lemma moment_swap free f g later : moment free (f :: g :: later) = moment free (g :: f :: later).
  Proof.
    set (both := fun (f g : nat -> R) k l => ind (free k) * ind (without k free l) * f k * g l *
      moment (without l (without k free)) later / room free / (room free - 1)).
    assert (H : forall f g, moment free (f :: g :: later) = sum n (fun k => sum n (both f g k))).
    { intros. cbn [moment]. unfold free_place, pick. apply sum_ext; intros k Hk. rewrite <- !sum_scale.
      apply sum_ext; intros. unfold both. destruct (free k) eqn:Hfree; [rewrite room_without by auto|]; simpl; lra. }
    rewrite !H, sum_swap. apply sum_ext; intros k _. apply sum_ext; intros l _. unfold both.
    replace (without k (without l free)) with (without l (without k free))
      by (extensionality j; unfold without; now compare_nats).
    generalize (moment (without l (without k free)) later). intros. unfold without. compare_nats; lra.
  Qed.

  (** The order of the factors does not matter. *)
  Theorem moment_permutation factors others : Permutation factors others ->
    forall free, moment free factors = moment free others.
  Proof.
    induction 1 as [|f ? ? _ IH| |]; intros free; [easy | | apply moment_swap | congruence].
    apply sum_ext; intros. now rewrite IH.
  Qed.

  (** Nor does a factor of 1, if there is room for it. *)
  Lemma moment_one factors free : INR (S (length factors)) <= room free ->
    free_place free (fun k => moment (without k free) factors) = moment free factors.
  Proof.
    intros Hroom. transitivity (moment free ((fun _ => 1) :: factors)); [apply sum_ext; intros; now rewrite Rmult_1_l|].
    rewrite (moment_permutation _ _ (Permutation_cons_append _ _)). revert free Hroom.
    induction factors as [|f later IH]; intros free HE%random_first_place; cbn [app moment].
    - rewrite (expect_const HE). lra.
    - apply (expect_ext HE). intros k (_ & _ & ?). now rewrite IH.
  Qed.

  (** So the second place that is drawn has the distribution of the first. *)
  Lemma second_place free f : 2 <= room free ->
    free_place free (fun k => free_place (without k free) f) = free_place free f.
  Proof.
    intros Hroom. replace f with (fun k => f k * 1) by (extensionality k; lra).
    apply (moment_one [f]). simpl. lra.
  Qed.

  Lemma first_place f : free_place all_free f = average n f.
  Proof. apply sum_ext. intros. rewrite room_all. simpl. lra. Qed.

  (** With one place taken, a mean falls by at most that place's part. *)
  Lemma one_place_taken k f : (2 <= n)%nat -> (k < n)%nat -> (forall l, 0 <= f l <= 1) ->
    average n f - / INR n <= free_place (without k all_free) f.
  Proof.
    intros Hn%two_le_INR Hk Hf. unfold free_place. rewrite room_without, room_all by auto.
    assert (Hrest : f k <= sum n f) by (apply term_le_sum; auto; intros; apply Hf).
    replace (pick _ _ f) with ((sum n f - f k) / (INR n - 1)).
    - rewrite average_sum. replace (_ - / INR n) with ((sum n f - 1) / INR n) by lra.
      specialize (Hf k). apply div_le_div; nra.
    - rewrite <- (sum_at n k f), <- sum_minus by auto. unfold Rdiv. rewrite <- sum_scale_r.
      apply sum_ext. intros. unfold without, all_free. compare_nats; lra.
  Qed.
End Places.
