(** * A mechanism's choices on a lattice of times, averaged over shifts (SPEC.md, section 12) *)

From Truthbound Require Export Facets.

Definition type_times rho (s : task_type) : task := let (i, j) := s in (powerRZ rho i, powerRZ rho j).

Lemma type_positive rho s : 0 < rho -> positive_task (type_times rho s).
Proof. destruct s. split; now apply powerRZ_lt. Qed.

Lemma powers_rise rho i j : 1 <= rho -> (i <= j)%Z -> powerRZ rho i <= powerRZ rho j.
Proof.
  intros Hrho Hij. replace j with (i + Z.of_nat (Z.to_nat (j - i)))%Z by lia.
  rewrite powerRZ_add, <- pow_powerRZ by lra.
  generalize (pow_R1_Rle rho (Z.to_nat (j - i)) Hrho) (powerRZ_lt rho i). nra.
Qed.

(** Machine 1 gets the first type whenever it gets the second. *)
Definition implied '(At i j) '(At k l) := (i <=? k)%Z &&& (l <=? j)%Z.

(** The type whose choice bounds the product of two choices at one place, from above or else from below. *)
Definition at_one_place (from_above : bool) '(At i j) '(At k l) :=
  (if from_above then if k - l <=? i - j then At i j else At k l else At (Z.max i k) (Z.min j l))%Z.

(** Moving a window of N steps by d changes the mean of a bounded sequence by at most |d| / N. *)
Lemma moved_window N (g : Z -> R) d : (0 < N)%nat -> (forall h, 0 <= g h <= 1) ->
  Rabs (average N (fun h => g (d + Z.of_nat h)%Z) - average N (fun h => g (Z.of_nat h))) <= IZR (Z.abs d) * / INR N.
Proof.
  intros HN%lt_0_INR%Rinv_0_lt_compat Hg. set (window := fun d => sum N (fun h => g (d + Z.of_nat h)%Z)).
  assert (Hstep : forall d, -1 <= window (Z.succ d) - window d <= 1).
  { intros c. unfold window. rewrite (sum_ext N _ (fun h => g (c + Z.of_nat (S h))%Z)) by (intros; f_equal; lia).
    now apply (sum_step N (fun h => g (c + Z.of_nat h)%Z)). }
  assert (Hfar : forall k c, - INR k <= window (c + Z.of_nat k)%Z - window c <= INR k).
  { induction k; intros c; [rewrite Z.add_0_r; simpl; lra|].
    rewrite Nat2Z.inj_succ, Z.add_succ_r, S_INR. generalize (IHk c) (Hstep (c + Z.of_nat k)%Z). lra. }
  assert (- IZR (Z.abs d) <= window d - window 0%Z <= IZR (Z.abs d)).
  { generalize (Hfar (Z.abs_nat d) (Z.min 0 d)). rewrite INR_IZR_INZ, Zabs2Nat.id_abs.
    apply Z.min_case_strong; intros;
      [replace (0 + Z.abs d)%Z with d in * by lia | replace (d + Z.abs d)%Z with 0%Z in * by lia]; lra. }
  rewrite !average_sum. change (Rabs (window d / INR N - window 0%Z / INR N) <= IZR (Z.abs d) * / INR N).
  apply Rabs_le. unfold Rdiv. nra.
Qed.

Section Average.
  Variables (N : nat) (at_shift : Z -> valuation).
  Hypotheses (HN : (0 < N)%nat) (Hrange : forall h, in_range (at_shift h)).

  Definition over_shifts : valuation := fun m => average N (fun h => at_shift (Z.of_nat h) m).

  Lemma over_shifts_in_range : in_range over_shifts.
  Proof.
    pose proof (random_average N HN) as HE.
    split; [rewrite <- (proj2 HE); apply (expect_ext HE); intros; apply Hrange|].
    intros m. apply (expect_between HE). intros. apply Hrange.
  Qed.

  Lemma over_shifts_steady : (forall h m m', Permutation m m' -> at_shift h m = at_shift h m') ->
    (forall h d m, at_shift h (map (shift d) m) = at_shift (d + h)%Z m) -> steady (/ INR N) over_shifts.
  Proof.
    intros Horder Hshift. pose proof (random_average N HN) as HE. split; [intros; apply (expect_ext HE); auto|].
    intros m d. unfold over_shifts. rewrite (expect_ext HE _ _ (fun h _ => Hshift _ d m)).
    apply (moved_window N (fun h => at_shift h m)); auto. intros. apply Hrange.
  Qed.
End Average.

Section Shifts.
  Variables (rho : R) (n N : nat) (A : mechanism).

  (** Whether place k gives machine 1 the type s, shifted by h. *)
  Definition wins h k s := rule A k (type_times rho (shift h s)).

  Lemma wins_shift h k d s : wins h k (shift d s) = wins (d + h) k s.
  Proof. destruct s. unfold wins. simpl. now rewrite !Z.add_assoc. Qed.

  (** J has its factors at distinct places, and Q at one. For one factor both are the share p. *)
  Definition J_at h := at_places n (wins h) all_free.
  Definition Q_at h : valuation := fun m => average n (fun k => ind (forallb (wins h k) m)).
  Definition J := over_shifts N J_at.
  Definition Q := over_shifts N Q_at.

  Hypotheses (HN : (0 < N)%nat) (Hn : (2 <= n)%nat).

  Lemma J_at_in_range h : in_range (J_at h).
  Proof. split; [easy|]. intros. apply moment_range. intros f k (s & <- & _)%in_map_iff. apply ind_range. Qed.

  Lemma Q_at_in_range h : in_range (Q_at h).
  Proof.
    pose proof (random_place n Hn) as HE. split; [apply HE|].
    intros m. apply (chance_range HE).
  Qed.

  Lemma J_well_behaved : in_range J /\ steady (/ INR N) J.
  Proof.
    split; [apply over_shifts_in_range | apply over_shifts_steady]; auto using J_at_in_range; intros.
    - now apply moment_permutation, Permutation_map.
    - unfold J_at, at_places. rewrite map_map. f_equal. apply map_ext. intros. extensionality k. now rewrite wins_shift.
  Qed.

  Lemma Q_well_behaved : in_range Q /\ steady (/ INR N) Q.
  Proof.
    split; [apply over_shifts_in_range | apply over_shifts_steady]; auto using Q_at_in_range.
    - intros h m m' H. apply (expect_ext (random_place n Hn)). intros k _. f_equal.
      induction H; simpl; try congruence. now rewrite !andb_assoc, (andb_comm (wins h k y)).
    - intros h d m. apply (expect_ext (random_place n Hn)). intros k _. f_equal.
      induction m as [|s m IH]; simpl; now rewrite ?wins_shift, ?IH.
  Qed.

  Lemma J_of_one h s : J_at h [s] = Q_at h [s].
  Proof. apply sum_ext; intros. cbn [map moment forallb]. rewrite room_all, andb_true_r. simpl. lra. Qed.

  (** The monomials of the square: each of m and m' is the constant or one type. *)
  Lemma J_of_two h m m' : (length m <= 1)%nat -> (length m' <= 1)%nat ->
    J_at h (m ++ m') = pairs n (fun p => ind (forallb (wins h (fst p)) m) * ind (forallb (wins h (snd p)) m')).
  Proof.
    clear HN. pose proof (random_pairs n Hn) as HE.
    destruct m as [|s [|? ?]], m' as [|s' [|? ?]]; simpl length; try lia; intros _ _; cbn [app].
    - cbn [forallb ind]. rewrite (expect_const HE). cbn. ring.
    - rewrite J_of_one. unfold Q_at. rewrite <- pairs_second by auto.
      apply (expect_ext HE). intros. cbn [forallb ind]. ring.
    - rewrite J_of_one. unfold Q_at. rewrite <- pairs_first by auto.
      apply (expect_ext HE). intros. cbn [forallb ind]. ring.
    - transitivity (places n 2 all_free (fun ks => ind (wins h (nth 0 ks O) s) * ind (wins h (nth 1 ks O) s'))).
      + apply sum_ext; intros. cbn [map moment places nth]. f_equal. unfold free_place, pick. rewrite <- sum_scale.
        apply sum_ext; intros. ring.
      + rewrite two_places by auto. apply (expect_ext HE). intros. cbn [nth forallb]. now rewrite !andb_true_r.
  Qed.

  Lemma share_at_one_place s : J [s] = Q [s].
  Proof. apply (expect_ext (random_average N HN)). intros. apply J_of_one. Qed.

  Hypotheses (Hrho : 1 <= rho) (HA : in_class TaskIndependent n A).

  Lemma wins_implied h k s t : (k < n)%nat -> implied s t = true -> wins h k t = true -> wins h k s = true.
  Proof.
    clear HN Hn. destruct s, t. intros Hk [?%Z.leb_le ?%Z.leb_le]%both.
    apply (rule_monotone n); auto; try (apply type_positive; lra); apply powers_rise; auto; lia.
  Qed.

  (** Q of two types lies between two shares. *)
  Lemma Q_between s t : J [at_one_place false s t] <= Q [s; t] <= J [at_one_place true s t].
  Proof.
    rewrite !share_at_one_place.
    split; apply (expect_le (random_average N HN)); intros h _; apply (expect_le (random_place n Hn)); intros k Hk;
      cbn [forallb]; rewrite !andb_true_r.
    - destruct (wins _ k (at_one_place false s t)) eqn:Hwins; [|apply ind_range].
      rewrite !(wins_implied _ k _ (at_one_place false s t)); auto using Rle_refl;
        destruct s, t; simpl; now rewrite !(proj2 (Z.leb_le _ _)) by lia.
    - assert (at_one_place true s t = s \/ at_one_place true s t = t) as [-> | ->];
        [destruct s, t; simpl; destruct Z.leb; auto | destruct (wins _ _ s), (wins _ _ t); simpl; lra ..].
  Qed.
End Shifts.
