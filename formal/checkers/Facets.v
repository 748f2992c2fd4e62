(** * Products of facets at distinct places, as polynomials (SPEC.md, section 12) *)

From Truthbound Require Export Adversary Monomials.

(** 1, a(s), 1 - a(t) and a(s) - a(t). *)
Inductive facet := Always | Wins (s : task_type) | Loses (t : task_type) | Gap (s t : task_type).

Definition on_facet (a : task_type -> bool) f :=
  match f with Always => 1 | Wins s => ind (a s) | Loses t => 1 - ind (a t) | Gap s t => ind (a s) - ind (a t) end.

Definition times_type s (p : polynomial) : polynomial := map (fun '(c, m) => (c, s :: m)) p.

Definition times_facet f p :=
  match f with
  | Always => p
  | Wins s => times_type s p
  | Loses t => p ++ multiple (-1) (times_type t p)
  | Gap s t => times_type s p ++ multiple (-1) (times_type t p)
  end.

Definition facet_product (c : bigZ) (facets : list facet) := fold_right times_facet [(c, [])] facets.

(** The sum, over all ways to allocate the tasks, of that way's term times its probability. *)
Fixpoint over_outcomes (l : list (task_type * bool)) (term : list (task_type * bool) -> bigZ) : polynomial :=
  match l with
  | [] => [(term [], [])]
  | (s, _) :: l =>
      times_facet (Wins s) (over_outcomes l (fun later => term ((s, true) :: later))) ++
      times_facet (Loses s) (over_outcomes l (fun later => term ((s, false) :: later)))
  end.

Section Rules.
  (** [rules k s] says whether place k gives machine 1 a task of type s. *)
  Variables (n : nat) (rules : nat -> task_type -> bool).

  Definition at_places free : valuation := fun m => moment n free (map (fun s k => ind (rules k s)) m).

  Definition degree_at_most r (p : polynomial) := forall c m, In (c, m) p -> (length m <= r)%nat.

  (** The polynomial is the mean of g over r distinct places. *)
  Definition represents r p (g : list nat -> R) :=
    degree_at_most r p /\ forall free, INR r <= room n free -> eval (at_places free) p = places n r free g.

  Lemma degree_app r p q : degree_at_most r p -> degree_at_most r q -> degree_at_most r (p ++ q).
  Proof. intros Hp Hq c m [|]%in_app_or; eauto. Qed.

  Lemma degree_times r f p : degree_at_most r p -> degree_at_most (S r) (times_facet f p).
  Proof.
    intros H. assert (Hone : degree_at_most (S r) p) by (intros c m ?%H; lia).
    assert (Htype : forall s, degree_at_most (S r) (times_type s p)).
    { intros s c m ([] & [= _ <-] & ?%H)%in_map_iff. simpl. lia. }
    assert (Hmultiple : forall k q, degree_at_most (S r) q -> degree_at_most (S r) (multiple k q)).
    { now intros k q Hq c m ([] & [_ <-]%pair_equal_spec & ?%Hq)%in_map_iff. }
    destruct f; cbn [times_facet]; auto using degree_app.
  Qed.

  Lemma eval_times r f p free : degree_at_most r p -> INR (S r) <= room n free ->
    eval (at_places free) (times_facet f p) =
    free_place n free (fun k => on_facet (rules k) f * eval (at_places (without k free)) p).
  Proof.
    intros Hdegree Hroom. pose proof (random_first_place n r free Hroom) as HE.
    set (later := fun k => eval (at_places (without k free)) p).
    assert (Hone : eval (at_places free) p = free_place n free later).
    { unfold later. rewrite <- (eval_expect HE). apply eval_ext. intros c m ?%Hdegree. symmetry. apply moment_one.
      rewrite map_length. eapply Rle_trans; [apply le_INR | apply Hroom]. lia. }
    assert (Htype : forall s,
      eval (at_places free) (times_type s p) = free_place n free (fun k => ind (rules k s) * later k)).
    { intros s. unfold later. clear - HE. induction p as [|[c m] p IH]; cbn [times_type map eval].
      - rewrite (expect_scale_r HE). ring.
      - fold (times_type s p). rewrite IH. unfold at_places at 1. cbn [map moment].
        rewrite <- (expect_scale HE), <- (expect_plus HE). apply (expect_ext HE). intros. unfold at_places. ring. }
    destruct f; cbn [times_facet on_facet]; rewrite ?eval_app, ?eval_multiple, ?Hone, ?Htype;
      rewrite <- ?(expect_scale HE (val _)), <- ?(expect_plus HE); apply (expect_ext HE); intros;
      change (val (-1)) with (-1); unfold later; ring.
  Qed.

  Lemma represents_times r f p g : represents r p g ->
    represents (S r) (times_facet f p) (fun ks => on_facet (rules (hd O ks)) f * g (tl ks)).
  Proof.
    intros [Hdegree Hp]. split; [now apply degree_times|]. intros free Hroom. rewrite (eval_times r) by auto.
    apply (expect_ext (random_first_place n r free Hroom)). intros k (_ & _ & Hrest). cbn [hd tl].
    now rewrite Hp, (expect_scale (random_places n r _ Hrest)).
  Qed.

  Lemma represents_constant c : represents 0 [(c, [])] (fun _ => val c).
  Proof. split; [now intros ? ? [[= _ <-]|[]] | intros; cbn; ring]. Qed.

  (** A product of facets that are never negative is not negative. *)
  Theorem facet_product_nonneg c facets : 0 <= val c -> (length facets <= n)%nat ->
    (forall f k, In f facets -> (k < n)%nat -> 0 <= on_facet (rules k) f) ->
    0 <= eval (at_places all_free) (facet_product c facets).
  Proof.
    intros Hc Hlength Hfacets.
    assert (H : exists g, represents (length facets) (facet_product c facets) g /\
      forall ks, length ks = length facets -> (forall k, In k ks -> k < n)%nat -> 0 <= g ks).
    { clear Hlength. induction facets as [|f facets IH]; [eexists; split; [apply represents_constant | auto]|].
      destruct IH as (g & Hg & Hnonneg); [simpl in Hfacets; auto|]. eexists. split; [apply represents_times, Hg|].
      intros [|k ks] [=] Hks. simpl in *. auto 6 using Rmult_le_pos. }
    destruct H as (g & [_ ->] & Hnonneg); [|rewrite room_all; now apply le_INR].
    apply (expect_at_least (random_seats n _ Hlength)). intros ks Hks. apply Hnonneg; apply Hks.
  Qed.

  (** [over_outcomes] is the mean of the term of the outcome that the rules choose. *)
  Theorem over_outcomes_represents l : forall term,
    represents (length l) (over_outcomes l term) (fun ks => val (term (decided rules ks l))).
  Proof.
    induction l as [|[s ?] l IH]; intros term; [apply represents_constant|].
    destruct (represents_times _ (Wins s) _ _ (IH (fun later => term ((s, true) :: later)))) as [? Hfirst].
    destruct (represents_times _ (Loses s) _ _ (IH (fun later => term ((s, false) :: later)))) as [? Hsecond].
    split; [now apply degree_app|]. intros free Hroom. pose proof (random_places n _ _ Hroom) as HE.
    cbn [over_outcomes]. rewrite eval_app, Hfirst, Hsecond, <- (expect_plus HE) by auto.
    apply (expect_ext HE). intros ks _. cbn [decided on_facet]. destruct (rules _ s); cbn [ind]; ring.
  Qed.
End Rules.
