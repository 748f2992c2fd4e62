(** * The search over all multisets of cells (SPEC.md, section 6)

    A search has r cells left to choose, from some cell up, and the pulls of those cells. It
    returns a floor: no choice adds less. What it still needs only decides where it prunes. *)

From Truthbound Require Export Words Tables.

(** The pulls that a finished search began with, and the floor that it proved. *)
Record solved := Solved { old_pulls : list int; old_floor : int }.
Definition unsolved := Solved [] 0.

(** The last search of each shape: a list for each least cell, with an entry for each r. *)
Definition memory := list (list solved).

Fixpoint replace (r : nat) (new : solved) (entries : list solved) :=
  match r with O => new :: tl entries | S r => hd unsolved entries :: replace r new (tl entries) end.

Fixpoint add_row (pulls costs : list int) :=
  match pulls with [] => [] | pull :: pulls =>
    match costs with [] => pull :: pulls | cost :: costs => (pull + cost)%uint63 :: add_row pulls costs end
  end.

Fixpoint least (pulls : list int) :=
  match pulls with [] => max_int | pull :: pulls => let rest := least pulls in lesser pull rest end.

(** Changes of a pull may be negative, so this is added to them. *)
Definition offset := (1 << 62)%uint63.

(** The least change of a pull, plus [offset]. 0 stands for no information. *)
Fixpoint least_change (new old : list int) :=
  match new, old with
  | [], [] => max_int
  | x :: new, y :: old =>
      let raised := (x + offset)%uint63 in let change := monus raised y in
      let rest := least_change new old in lesser change rest
  | _, _ => 0%uint63
  end.

(** Two searches of one shape differ only in their pulls, and each missing cell pays one. *)
Definition reuse r (old : solved) (pulls : list int) :=
  let change := least_change pulls (old_pulls old) in
  if (change <=? 0)%uint63 then 0%uint63
  else if (offset <=? change)%uint63
  then let rise := monus change offset in Nat.iter r (fun floor => floor + rise)%uint63 (old_floor old)
  else let fall := monus offset change in Nat.iter r (fun floor => monus floor fall) (old_floor old).

Definition searcher := list (list int) -> list int -> int -> memory -> int * memory.

(** Either the least cell is chosen, and [deeper] chooses the other r - 1, or it is not. Each
    of the [rows] starts on the diagonal of the cost matrix. *)
Definition branch r (deeper : searcher) : searcher :=
  fix from_here rows pulls need memory {struct pulls} :=
    match pulls with
    | [] => (max_int, memory)
    | pull :: later_pulls =>
        let known := reuse r (nth r (hd [] memory) unsolved) pulls in
        if (need <=? known)%uint63 then (known, memory) else
        let '(added, memory) := deeper rows (add_row pulls (hd [] rows)) (monus need pull) memory in
        let chosen := (pull + added)%uint63 in
        if (chosen <? need)%uint63 then (0%uint63, memory) else
        let '(skipped, later) := from_here (tl rows) later_pulls need (tl memory) in
        let floor := lesser chosen skipped in
        (floor, replace r (Solved pulls floor) (hd [] memory) :: later)
    end.

(** The search for [S r] cells. *)
Fixpoint search r : searcher :=
  match r with O => fun _ pulls _ memory => (least pulls, memory) | S k => branch (S r) (search k) end.

Fixpoint triangle (C : nat -> nat -> int) from count :=
  match count with O => [] | S k => map (C from) (seq from count) :: triangle C (S from) k end.

(** A floor on the cost of every box of n among m cells. It is 0 or at least [need]. *)
Definition box_floor C m n need := fst (search (n - 1) (triangle C 0 m) (repeat 0%uint63 m) need []).

Section Soundness.
  Variables (C : nat -> nat -> int) (m : nat).
  Hypothesis symmetric : forall a b, C a b = C b a.

  (** The cost of a box's cells among themselves, plus their pulls. *)
  Fixpoint box_cost (pull : nat -> R) (box : list nat) :=
    match box with [] => 0 | a :: rest => pull a + box_cost (fun b => pull b + word (C a b)) rest end.

  Lemma box_cost_middle before a after pull :
    box_cost pull (before ++ a :: after) = box_cost pull (a :: before ++ after).
  Proof.
    revert pull. induction before as [|b before IH]; intros; [easy|]. simpl. rewrite IH. simpl.
    rewrite (symmetric b a), <- !Rplus_assoc. apply f_equal2; [lra|]. apply f_equal2; [extensionality c; lra | easy].
  Qed.

  Lemma box_cost_shift box : forall pull d,
    box_cost (fun a => pull a + d) box = box_cost pull box + INR (length box) * d.
  Proof.
    induction box as [|a box IH]; intros; [simpl; lra|]. cbn [box_cost length].
    replace (fun b => pull b + d + word (C a b)) with (fun b => pull b + word (C a b) + d)
      by (extensionality b; lra).
    rewrite IH, S_INR. lra.
  Qed.

  (** The words are lower bounds on the pulls of all cells from [from] up. *)
  Fixpoint below from (pulls : list int) (pull : nat -> R) :=
    match pulls with [] => (m <= from)%nat | x :: rest => word x <= pull from /\ below (S from) rest pull end.

  Definition is_floor r from pulls (floor : R) := forall pull box, below from pulls pull ->
    length box = r -> (forall a, In a box -> from <= a < m)%nat -> floor <= box_cost pull box.

  Lemma least_below pulls pull : forall from a, below from pulls pull -> (from <= a < m)%nat ->
    word (least pulls) <= pull a.
  Proof.
    induction pulls as [|x pulls IH]; cbn [below least]; [lia|]. intros from a [Hx Hrest] Ha. rewrite word_lesser.
    destruct (Nat.eq_dec a from) as [->|]; [|specialize (IH _ a Hrest ltac:(lia))]; split_max; lra.
  Qed.

  Lemma zero_is_floor r from pulls : is_floor r from pulls 0.
  Proof.
    intros pull box Hbelow _ Hbox. assert (H : forall a, In a box -> 0 <= pull a).
    { intros a ?%Hbox. eapply Rle_trans; [apply word_nonneg | eapply least_below; eauto]. }
    clear Hbelow Hbox. revert pull H. induction box as [|a box IH]; simpl; intros; [lra|].
    apply Rplus_le_le_0_compat; auto. apply IH. intros. apply Rplus_le_le_0_compat; auto using word_nonneg.
  Qed.

  Lemma add_row_below a pull pulls : forall from count, below from pulls pull ->
    below from (add_row pulls (map (C a) (seq from count))) (fun b => pull b + word (C a b)).
  Proof.
    induction pulls as [|x pulls IH]; [easy|]. intros from [|count] [Hx Hrest]; simpl.
    - generalize (IH _ O Hrest) (word_nonneg (C a from)). destruct pulls; split; auto; lra.
    - generalize (word_add x (C a from)). split; [lra | auto].
  Qed.

  Lemma least_change_below change pull new : 0 < change -> forall old from,
    change <= word (least_change new old) -> below from new pull ->
    below from old (fun a => pull a + (word offset - change)).
  Proof.
    intros Hchange. induction new as [|x new IH]; intros [|y old] from; cbn [least_change below];
      rewrite ?word_0; auto; try lra.
    rewrite word_lesser, word_monus. pose proof (word_add x offset). intros Hle [].
    split; [|apply IH; auto]; split_max; lra.
  Qed.

  Definition holds r from (old : solved) := is_floor r from (old_pulls old) (word (old_floor old)).

  Lemma reuse_is_floor r from old pulls : holds r from old -> is_floor r from pulls (word (reuse r old pulls)).
  Proof.
    intros Hold. unfold reuse. set (change := least_change _ _).
    destruct (word_leb change 0) as [|Hchange]; [apply zero_is_floor|]. rewrite word_0 in Hchange.
    intros pull box Hbelow Hr Hbox. pose proof (zero_is_floor r from pulls pull box Hbelow Hr Hbox).
    apply (least_change_below (word change) pull pulls ltac:(lra) _ _ (Rle_refl _)) in Hbelow.
    specialize (Hold _ box Hbelow Hr Hbox). rewrite box_cost_shift, Hr in Hold.
    apply Rle_trans with (Rmax 0 (word (old_floor old) + INR r * (word change - word offset))); [|split_max; lra].
    generalize (word_monus change offset) (word_monus offset change) (word_nonneg (old_floor old)).
    generalize (monus change offset) (monus offset change). clear. intros rise fall Hrise Hfall Hfloor.
    destruct (word_leb offset change); (induction r; [simpl; split_max; lra|]); rewrite S_INR;
      cbn [Nat.iter nat_rect]; pose proof (pos_INR r).
    - eapply Rle_trans; [apply word_add|]. unfold Nat.iter in IHr. split_max; nra.
    - rewrite word_monus. unfold Nat.iter in IHr. split_max; nra.
  Qed.

  Definition remembers from (known : memory) :=
    forall i r, holds r (i + from) (nth r (nth i known []) unsolved).

  Lemma remembers_nil from : remembers from [].
  Proof. intros [] []; apply zero_is_floor. Qed.

  Lemma remembers_parts from known : remembers from known ->
    (forall r, holds r from (nth r (hd [] known) unsolved)) /\ remembers (S from) (tl known).
  Proof.
    intros H. destruct known; (split; [apply (H O)|]); [apply remembers_nil|].
    intros i r. rewrite <- Nat.add_succ_comm. apply (H (S i)).
  Qed.

  Lemma nth_replace new r : forall k entries,
    nth k (replace r new entries) unsolved = if k =? r then new else nth k entries unsolved.
  Proof. induction r; intros [|k] [|]; simpl; rewrite ?IHr; auto; now destruct k. Qed.

  Definition is_sound r (find : searcher) := forall pulls from count need known, remembers from known ->
    let result := find (triangle C from count) pulls need known in
    is_floor r from pulls (word (fst result)) /\ remembers from (snd result).

  (** A box has the least cell, or only later ones. *)
  Lemma branch_is_floor r from x pulls count added skipped :
    is_floor r from (add_row (x :: pulls) (map (C from) (seq from count))) added ->
    is_floor (S r) (S from) pulls skipped -> forall floor, floor <= word x + added -> floor <= skipped ->
    is_floor (S r) from (x :: pulls) floor.
  Proof.
    intros Hadded Hskipped floor H1 H2 pull box Hbelow Hr Hbox.
    destruct (in_dec Nat.eq_dec from box) as [(before & after & ->)%in_split|Hout].
    - rewrite box_cost_middle. eapply Rle_trans; [apply H1|]. apply Rplus_le_compat; [apply Hbelow|].
      apply Hadded; [now apply add_row_below | rewrite app_length in *; simpl in Hr; lia|].
      intros a Ha. apply Hbox. rewrite in_app_iff in *. simpl. tauto.
    - eapply Rle_trans; [apply H2|]. apply Hskipped; [apply Hbelow | auto|].
      intros a Ha. assert (a <> from) by congruence. apply Hbox in Ha. lia.
  Qed.

  Lemma branch_sound r deeper : is_sound r deeper -> is_sound (S r) (branch (S r) deeper).
  Proof.
    intros Hdeeper pulls. induction pulls as [|x pulls IH]; intros from count need known Hknown.
    { split; auto. intros pull [|a box] Hbelow Hr Hbox; [easy|]. specialize (Hbox a). simpl in *. lia. }
    cbn [branch]. fold (branch (S r) deeper). destruct (need <=? reuse _ _ _)%uint63.
    { split; auto. now apply reuse_is_floor, remembers_parts. }
    replace (hd [] (triangle C from count)) with (map (C from) (seq from count)) by now destruct count.
    replace (tl (triangle C from count)) with (triangle C (S from) (Nat.pred count)) by now destruct count.
    destruct (Hdeeper (add_row (x :: pulls) (map (C from) (seq from count))) from count (monus need x) known Hknown)
      as [Hadded Hknown'].
    destruct deeper as [added known']. destruct (_ <? need)%uint63; [split; [apply zero_is_floor | auto]|].
    apply remembers_parts in Hknown' as [Hhere Hlater]. cbn [fst snd] in *.
    destruct (IH (S from) (Nat.pred count) need _ Hlater) as [Hskipped Hlater']. destruct branch as [skipped later].
    assert (Hfloor : is_floor (S r) from (x :: pulls) (word (lesser (x + added)%uint63 skipped))).
    { apply (branch_is_floor _ _ _ _ _ _ _ Hadded Hskipped); rewrite word_lesser; [|apply Rmin_r].
      eapply Rle_trans; [apply Rmin_l | apply word_add]. }
    split; auto. intros [|i] k; cbn [snd nth].
    - rewrite nth_replace. compare_nats; subst; auto.
    - rewrite Nat.add_succ_comm. apply Hlater'.
  Qed.

  Lemma search_sound r : is_sound (S r) (search r).
  Proof.
    induction r; [|now apply branch_sound]. split; auto. intros pull [|a [|]] Hbelow Hr Hbox; try easy.
    simpl. rewrite Rplus_0_r. apply least_below with from; auto. apply Hbox. now left.
  Qed.

  Lemma box_cost_pairs (cell : nat -> nat) n : forall pull,
    2 * box_cost pull (map cell (rev (seq 0 n))) = 2 * sum n (fun k => pull (cell k)) +
      sum n (fun k => sum n (fun l => word (C (cell k) (cell l)))) - sum n (fun k => word (C (cell k) (cell k))).
  Proof.
    induction n; intros; [simpl; lra|]. rewrite seq_S, rev_unit. simpl.
    rewrite Rmult_plus_distr_l, IHn, !sum_plus.
    rewrite (sum_ext n (fun k => word (C (cell k) (cell n))) (fun k => word (C (cell n) (cell k))))
      by (intros; now rewrite symmetric).
    lra.
  Qed.

  (** The floor is at most the sum of the costs over the unordered pairs of any box. *)
  Theorem box_floor_sound n need cell : (0 < n)%nat -> (forall k, cell k < m)%nat ->
    2 * word (box_floor C m n need) <=
    sum n (fun k => sum n (fun l => word (C (cell k) (cell l)))) - sum n (fun k => word (C (cell k) (cell k))).
  Proof.
    intros Hn Hcell. pose proof (box_cost_pairs cell n (fun _ => 0)) as Hpairs.
    cbv beta in Hpairs. rewrite sum_const in Hpairs.
    enough (word (box_floor C m n need) <= box_cost (fun _ => 0) (map cell (rev (seq 0 n)))) by lra.
    apply (search_sound (n - 1) _ O m need [] (remembers_nil O)).
    - assert (H : forall count from, (m <= from + count)%nat -> below from (repeat 0%uint63 count) (fun _ => 0)); auto.
      induction count; simpl; intros; [lia|]. split; [apply Rle_refl | apply IHcount; lia].
    - rewrite map_length, rev_length, seq_length. lia.
    - intros a (k & <- & _)%in_map_iff. specialize (Hcell k). lia.
  Qed.
End Soundness.
