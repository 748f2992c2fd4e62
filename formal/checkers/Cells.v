(** * From phi on pairs of cells to a finite lottery (SPEC.md, section 8)

    A threshold that is uniform in a cell is replaced by K evenly spaced atoms. That raises phi by
    a factor that tends to 1 as K grows. *)

From Truthbound Require Export Reduction Atoms.

(** The point with coordinate s in the cell from a to b. *)
Definition cell_point (a b s : R) := if Rle_dec b 1 then / ((1 - s) * / a + s * / b) else (1 - s) * a + s * b.

Section CellPoint.
  Variables a b : R.
  Hypotheses (Ha : 0 < a) (Hab : a <= b).

  Lemma cell_point_ends : cell_point a b 0 = a /\ cell_point a b 1 = b.
  Proof. unfold cell_point. destruct Rle_dec; split; field; lra. Qed.

  (** A step of the coordinate raises the point, but by a bounded factor. *)
  Lemma cell_point_step s t spread : 0 <= s <= t -> t <= 1 -> b <= spread * a ->
    0 < cell_point a b s <= cell_point a b t /\ cell_point a b t <= (1 + (t - s) * spread) * cell_point a b s.
  Proof.
    intros Hs Ht Hspread.
    assert (Hline : forall low high s t, 0 < low <= high -> high <= spread * low -> 0 <= s <= t ->
      let line s := (1 - s) * low + s * high in 0 < line s <= line t /\ line t <= (1 + (t - s) * spread) * line s).
    { clear. intros. assert (low <= line s) by (unfold line; nra). assert (0 < spread) by nra.
      assert (high - low <= spread * line s) by nra.
      replace (line t) with (line s + (t - s) * (high - low)) by (unfold line; ring). nra. }
    unfold cell_point. destruct Rle_dec; [|apply Hline; lra].
    destruct (Hline (/ b) (/ a) (1 - t) (1 - s)) as [[Hpos Hle] Hstep]; try lra.
    - split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra.
    - generalize (div_le_div 1 a spread b). lra.
    - set (us := (1 - s) * / a + s * / b). set (ut := (1 - t) * / a + t * / b).
      assert (0 < ut <= us) by (unfold us, ut; lra).
      repeat split; [apply Rinv_0_lt_compat; lra | apply Rinv_le_contravar; lra|].
      rewrite <- (Rmult_1_l (/ ut)). apply div_le_div; unfold us, ut in *; lra.
  Qed.

  Lemma cell_point_le s t : 0 <= s <= t -> t <= 1 -> cell_point a b s <= cell_point a b t.
  Proof. intros. apply (cell_point_step s t (b / a)); auto. right. field. lra. Qed.

  Lemma cell_point_range s : 0 <= s <= 1 -> a <= cell_point a b s <= b.
  Proof. generalize cell_point_ends (cell_point_le 0 s) (cell_point_le s 1). lra. Qed.
End CellPoint.

Lemma makespan2_nearby u y u' y' a b d : 0 <= d -> 0 < u -> 0 < y -> 0 < u' -> 0 < y' ->
  (a = false -> u <= u') -> (b = true -> y <= (1 + d) * y') ->
  makespan2 (1, u) (y, 1) a b <= (1 + d) * makespan2 (1, u') (y', 1) a b.
Proof.
  intros ? ? ? ? ? Ha Hb. rewrite !makespan2_table by lra.
  destruct a, b; try specialize (Ha eq_refl); try specialize (Hb eq_refl); split_max; nra.
Qed.

Section Cells.
  Variables (m : nat) (knot : nat -> R).
  Hypotheses (Hm : (0 < m)%nat) (Hpositive : forall c, 0 < knot c).
  Hypothesis Horder : forall c d, (c <= d <= m)%nat -> knot c <= knot d.

  Definition point c s := cell_point (knot c) (knot (S c)) s.

  (** Cells that are points need no check, except at the two ends, where the tails stand. *)
  Definition checked c := (c < m)%nat /\ (c = O \/ S c = m \/ knot c < knot (S c)).

  Lemma point_range c s : (c < m)%nat -> 0 <= s <= 1 -> knot c <= point c s <= knot (S c).
  Proof. clear Hm. intros. apply cell_point_range; auto with zarith. Qed.

  Section Refinement.
    Variable K : nat.
    Hypothesis HK : (0 < K)%nat.
    Let N := (m * K)%nat.

    (** Atom a has the value of rung a + 1. *)
    Definition rung l := point (l / K) (mark K (l mod K)).
    Definition growth := / INR K * (knot m / knot O).

    Lemma rung_in_cell i k : (i < m)%nat -> (k <= K)%nat -> rung (i * K + k) = point i (mark K k).
    Proof.
      assert (Hbelow : forall i k, (k < K)%nat -> rung (i * K + k) = point i (mark K k)).
      { intros c a Ha. unfold rung.
        now rewrite <- (Nat.div_unique _ K c a), <- (Nat.mod_unique _ K c a) by lia. }
      intros Hi [Hk| ->]%Nat.lt_eq_cases; auto. replace (i * K + K)%nat with (S i * K + 0)%nat by lia.
      rewrite Hbelow, mark_0 by auto. apply lt_0_INR in HK. replace (mark K K) with 1 by (unfold mark; field; lra).
      generalize (Hpositive i) (Hpositive (S i)) (Hpositive (S (S i))). intros.
      unfold point, cell_point. repeat destruct Rle_dec; field; lra.
    Qed.

    Lemma rung_step l : (l < N)%nat -> exists i k, (i < m /\ k < K /\ l = i * K + k)%nat /\
      knot i <= rung l <= rung (S l) /\ rung (S l) <= knot (S i) /\ rung (S l) <= (1 + growth) * rung l.
    Proof.
      intros Hl. assert (Hsplit : exists i k, (i < m /\ k < K /\ l = i * K + k)%nat).
      { exists (l / K)%nat, (l mod K)%nat.
        generalize (Nat.div_mod l K) (Nat.mod_upper_bound l K) (Nat.div_lt_upper_bound l K m). unfold N in Hl. lia. }
      destruct Hsplit as (i & k & Hi & Hk & ->). exists i, k. split; auto.
      rewrite <- Nat.add_succ_r, !rung_in_cell by lia. destruct (mark_next K k HK) as [Hnext ?].
      pose proof (mark_range K k HK ltac:(lia)) as Hs. pose proof (mark_range K (S k) HK Hk) as Ht.
      generalize (point_range i _ Hi Hs) (point_range i _ Hi Ht). unfold point, growth.
      destruct (cell_point_step (knot i) (knot (S i))) with (mark K k) (mark K (S k)) (knot m / knot O);
        auto with zarith; try lra; [|nra].
      generalize (Horder O i ltac:(lia)) (Horder (S i) m ltac:(lia)) (Hpositive O) (Hpositive m). intros.
      replace (_ * _) with (knot m * knot i / knot O) by lra. apply le_div; nra.
    Qed.

    Lemma rungs_rise l l' : (l <= l')%nat -> (l' <= N)%nat -> rung l <= rung l'.
    Proof. apply steps_up. intros ? (? & ? & _ & ?)%rung_step. lra. Qed.

    Lemma rung_positive l : (l <= N)%nat -> 0 < rung l.
    Proof.
      intros. destruct (rung_step O) as (i & _ & _ & ? & _); [unfold N; nia|].
      generalize (Hpositive i) (rungs_rise O l ltac:(lia) H). lra.
    Qed.

    Lemma growth_nonneg : 0 <= growth.
    Proof. apply Rlt_le, Rmult_lt_0_compat; [now apply (mark_next K O) | now apply Rdiv_lt_0_compat]. Qed.

    Lemma level_exists x count : exists l, (l <= count)%nat /\ (l = O \/ rung l <= x) /\ (l = count \/ x < rung (S l)).
    Proof.
      induction count as [|count (l & Hl & Hlow & Hhigh)]; [exists O; auto|].
      destruct (Rlt_dec x (rung (S l))); [exists l; auto|]. destruct Hhigh as [->|]; [|easy].
      exists (S count). repeat split; auto. right. lra.
    Qed.

    (** Every ratio x has a level in a checked cell, whose rung is near x as far as that matters. *)
    Lemma locate x : exists i k, checked i /\ (k <= K)%nat /\ let l := (i * K + k)%nat in (l <= N)%nat /\
      forall a, (a < N)%nat -> under x (rung (S a)) = negb (a <? l) /\
        if a <? l then rung l <= x else x <= (1 + growth) * rung l.
    Proof.
      destruct (level_exists x N) as (l & Hl & Hlow & Hhigh).
      assert (Hcell : exists i k, checked i /\ (k <= K)%nat /\ l = (i * K + k)%nat).
      { unfold checked. destruct Hlow as [->|Hlow]; [exists O, O; auto with arith|].
        destruct (Nat.eq_dec l N) as [->|]; [exists (m - 1)%nat, K; unfold N; repeat split; try right; try left; nia|].
        destruct Hhigh; [easy|]. destruct (rung_step l) as (i & k & ? & ?); [lia|].
        exists i, k. repeat split; try lia. right. right. lra. }
      destruct Hcell as (i & k & Hi & Hk & Heq). exists i, k. rewrite <- Heq. do 3 (split; auto).
      intros a Ha. unfold under. compare_nats.
      - destruct Hlow; [lia|]. pose proof (rungs_rise (S a) l ltac:(lia) Hl). destruct Rlt_dec; split; auto; lra.
      - destruct Hhigh; [lia|]. pose proof (rungs_rise (S l) (S a) ltac:(lia) Ha).
        destruct (rung_step l) as (? & ? & _ & ?); [lia|]. destruct Rlt_dec; split; auto; lra.
    Qed.
  End Refinement.

  (** phi at two marks, for the joint CDF H. Mark c + s is the point with coordinate s in cell c. *)
  Definition phi_at (H : R -> R -> R) i s j t :=
    phi (H (INR i + s) (INR m)) (H (INR m) (INR j + t)) (H (INR i + s) (INR j + t)) (/ point i s) (point j t).

  (** PhiAtMostBound, of SPEC.md. *)
  Definition phi_at_most H bound :=
    forall i s j t, checked i -> checked j -> 0 <= s <= 1 -> 0 <= t <= 1 -> phi_at H i s j t <= bound.

  (** With enough atoms in each cell, phi is nearly within the bound everywhere, for any draw with that joint CDF. *)
  Lemma atoms_keep_phi H bound e : phi_at_most H bound -> 0 < e -> exists K, (0 < K)%nat /\
    forall n E x y p, joint_cdf n (m * K) (fun l l' => H (mark K l) (mark K l')) E -> 0 < x -> 0 < y -> distinct n p ->
    E (fun atom => two_task_makespan x y p (fun j => rung K (S (atom j)))) <= bound + e.
  Proof.
    intros Hphi He. destruct (large_count (knot m / knot O * bound) e He) as (K & HK2 & Hlarge).
    assert (HK : (0 < K)%nat) by lia. pose proof (growth_nonneg K HK) as Hgrowth.
    assert (Hsmall : growth K * bound <= e).
    { generalize (div_le (knot m / knot O * bound) e (INR K)) (two_le_INR K HK2). unfold growth. lra. }
    exists K. split; auto. intros n E x y p [HE EH] Hx Hy Hp.
    destruct (locate K HK x) as (i & a & Hi & Ha & Hl & Hnear_x), (locate K HK y) as (j & b & Hj & Hb & Hl' & Hnear_y).
    specialize (Hphi i _ j _ Hi Hj (mark_range K a HK Ha) (mark_range K b HK Hb)). unfold phi_at in Hphi.
    rewrite <- !mark_in_cell, <- (mark_top K m), <- !(EH p), <- !rung_in_cell in Hphi
      by (auto; apply Hi || apply Hj).
    set (l := (i * K + a)%nat) in *. set (l' := (j * K + b)%nat) in *.
    eapply Rle_trans with ((1 + growth K) * _); [|eapply Rle_trans; [apply Rmult_le_compat_l, Hphi|]; lra].
    unfold phi. rewrite <- (expect_const HE 1) at 2.
    repeat rewrite <- ?(expect_minus HE), <- ?(expect_plus HE), <- ?(expect_scale_r HE).
    rewrite <- (expect_scale HE). apply (expect_le HE). intros atom Hatom.
    destruct Hp as (Hfirst%Hatom & Hsecond%Hatom & _).
    destruct (Hnear_x _ Hfirst) as [Hunder_x Hx'], (Hnear_y _ Hsecond) as [Hunder_y Hy'].
    pose proof (rung_positive K HK l Hl) as Hrung. pose proof (Rinv_0_lt_compat _ Hrung).
    pose proof (rung_positive K HK l' Hl').
    unfold two_task_makespan. rewrite Hunder_x, Hunder_y.
    eapply Rle_trans; [apply (makespan2_nearby _ _ (/ rung K l) (rung K l') _ _ (growth K));
      auto using Rinv_0_lt_compat|].
    - destruct (_ <? l); [intros _; now apply Rinv_le_contravar | easy].
    - now destruct (_ <? l').
    - rewrite makespan2_table by lra. compare_nats; lra.
  Qed.

  (** So PhiAtMostBound proves the claim. *)
  Theorem cells_achieve n H bound e : (2 <= n)%nat -> 0 < e ->
    (forall K, (0 < K)%nat -> has_joint_cdf n (m * K) (fun l l' => H (mark K l) (mark K l'))) ->
    phi_at_most H bound -> achieved Threshold n (bound + e).
  Proof.
    intros Hn He Hjoint Hphi. destruct (atoms_keep_phi H bound e Hphi He) as (K & HK & Hatoms).
    destruct (Hjoint K HK) as (E & HE).
    apply reduction_to_two_tasks with (fun f => E (fun atom => f (fun j => rung K (S (atom j))))); eauto.
    apply (random_map _ _ _ _ (proj1 HE)). intros atom Hatom j Hj. now apply rung_positive, Hatom.
  Qed.
End Cells.
