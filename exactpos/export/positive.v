Require Import Reals Qreals List Lia Lra Psatz Bool.
Import ListNotations.
Open Scope R_scope.

(* What is proved of a matrix A with n rows. States count from 0. *)

Fixpoint sum (n : nat) (f : nat -> R) : R := match n with O => 0 | S k => sum k f + f k end.

Definition trajectories_tend_to_zero (n : nat) (A : nat -> nat -> R) : Prop :=
  forall x : nat -> nat -> R,
    (forall k i, (i < n)%nat -> x (S k) i = sum n (fun j => A i j * x k j)) ->
    forall i, (i < n)%nat -> Un_cv (fun k => x k i) 0.

(* If A (p + iq) = (a + ib) (p + iq), and p + iq is not 0, then a < 0. *)
Definition eigenvalues_have_negative_real_parts (n : nat) (A : nat -> nat -> R) : Prop :=
  forall (a b : R) (p q : nat -> R),
    (forall i, (i < n)%nat -> sum n (fun j => A i j * p j) = a * p i - b * q i) ->
    (forall i, (i < n)%nat -> sum n (fun j => A i j * q j) = b * p i + a * q i) ->
    (exists i, (i < n)%nat /\ (p i <> 0 \/ q i <> 0)) -> a < 0.

(* Why a vector v > 0 proves either. *)

Lemma sum_le n f g : (forall j, (j < n)%nat -> f j <= g j) -> sum n f <= sum n g.
Proof. induction n; simpl; intro H; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_scal n c f : c * sum n f = sum n (fun j => c * f j).
Proof. induction n; simpl; [| rewrite <- IHn]; ring. Qed.

Lemma sum_plus n f g : sum n f + sum n g = sum n (fun j => f j + g j).
Proof. induction n; simpl; [| rewrite <- IHn]; ring. Qed.

Lemma largest n (f : nat -> R) : (0 < n)%nat -> exists i, (i < n)%nat /\ forall j, (j < n)%nat -> f j <= f i.
Proof.
  induction n; [lia | intros _]. destruct n.
  - exists O. split; [lia |]. intros j Hj. replace j with O by lia. lra.
  - destruct IHn as [i [Hi H]]; [lia |].
    destruct (Rle_or_lt (f (S n)) (f i)); [exists i | exists (S n)]; (split; [lia |]); intros j Hj;
      (destruct (Nat.eq_dec j (S n)) as [-> | ]; [lra | specialize (H j ltac:(lia)); lra]).
Qed.

(* If |x(0)| <= c v and A v <= r v, then |x(k)| <= c r^k v. *)
Lemma contraction n A v r : 0 <= r < 1 ->
  (forall i, (i < n)%nat ->
     0 < v i /\ sum n (fun j => A i j * v j) <= r * v i /\ forall j, (j < n)%nat -> 0 <= A i j) ->
  trajectories_tend_to_zero n A.
Proof.
  intros Hr H x Hx i Hi.
  destruct (largest n (fun j => Rabs (x O j) / v j)) as [m [Hm Hc]]; [lia |].
  set (c := Rabs (x O m) / v m + 1).
  assert (Pc : 0 < c).
  { destruct (H m Hm) as [P _]. apply Rinv_0_lt_compat in P. pose proof (Rabs_pos (x O m)). unfold c. nra. }
  assert (B : forall k j, (j < n)%nat -> - (c * r ^ k) * v j <= x k j <= c * r ^ k * v j).
  { induction k; intros j Hj; destruct (H j Hj) as [P [D N]].
    - assert (Rabs (x O j) <= c * v j).
      { replace (Rabs (x O j)) with (Rabs (x O j) / v j * v j) by (field; lra). specialize (Hc j Hj). unfold c. nra. }
      simpl. revert H0. unfold Rabs. destruct (Rcase_abs (x O j)); lra.
    - assert (0 <= c * r ^ k) by (apply Rmult_le_pos; [| apply pow_le]; lra).
      assert (- (c * r ^ k) * sum n (fun l => A j l * v l) <= x (S k) j <= c * r ^ k * sum n (fun l => A j l * v l)).
      { rewrite Hx, !sum_scal by exact Hj.
        split; apply sum_le; intros l Hl; specialize (IHk l Hl); specialize (N l Hl); nra. }
      simpl. nra. }
  intros e He. destruct (H i Hi) as [P _]. assert (Pw : 0 < c * v i) by nra.
  destruct (pow_lt_1_zero r ltac:(rewrite Rabs_pos_eq; lra) (e / (c * v i))) as [K HK]; [apply Rdiv_lt_0_compat; lra |].
  exists K. intros k Hk. specialize (HK k Hk). specialize (B k i Hi).
  rewrite Rabs_pos_eq in HK by (apply pow_le; lra).
  assert (r ^ k * (c * v i) < e) by (replace e with (e / (c * v i) * (c * v i)) by (field; lra); nra).
  apply Rabs_def1; lra.
Qed.

(* Gershgorin's argument, in the row where |p + iq| / v is largest. *)
Lemma dominance n A v :
  (forall i, (i < n)%nat ->
     0 < v i /\ sum n (fun j => A i j * v j) < 0 /\ forall j, (j < n)%nat -> i = j \/ 0 <= A i j) ->
  eigenvalues_have_negative_real_parts n A.
Proof.
  intros H a b p q Hp Hq [l [Hl Z]].
  set (w := fun j => (p j * p j + q j * q j) / (v j * v j)).
  assert (W : forall j, (j < n)%nat -> p j * p j + q j * q j = w j * (v j * v j)).
  { intros j Hj. destruct (H j Hj). unfold w. field. lra. }
  destruct (largest n w) as [i [Hi Hw]]; [lia |]. destruct (H i Hi) as [P [D N]].
  assert (Pw : 0 < w i).
  { apply Rlt_le_trans with (w l); auto. destruct (H l Hl). apply Rdiv_lt_0_compat; [destruct Z |]; nra. }
  assert (L : p i * sum n (fun j => A i j * p j) + q i * sum n (fun j => A i j * q j)
              <= w i * v i * sum n (fun j => A i j * v j)).
  { rewrite !sum_scal, sum_plus. apply sum_le. intros j Hj. pose proof (W i Hi) as Wi.
    destruct (N j Hj) as [<- | Nj]; [apply (Rmult_eq_compat_l (A i i)) in Wi; lra |]. destruct (H j Hj) as [Pj _].
    assert (p i * p j + q i * q j <= w i * v i * v j); [| nra].
    assert (Wj : p j * p j + q j * q j <= w i * (v j * v j)) by (rewrite W; auto; specialize (Hw j Hj); nra).
    apply Rmult_le_reg_l with (v i * v j); [nra |].
    pose proof (Rle_0_sqr (p i * v j - p j * v i)). pose proof (Rle_0_sqr (q i * v j - q j * v i)).
    apply (Rmult_le_compat_l (v i * v i)) in Wj; [| nra]. apply (Rmult_eq_compat_l (v j * v j)) in Wi.
    unfold Rsqr in *. lra. }
  rewrite Hp, Hq in L by exact Hi. assert (0 < w i * v i) by nra.
  assert (a * (p i * p i + q i * q i) < 0) by nra. nra.
Qed.

(* The same conditions on lists of rationals, where they can be computed. *)

Definition at_ (v : list Q) (j : nat) : Q := nth j v 0%Q.
Definition entry (A : list (list Q)) (i j : nat) : R := Q2R (at_ (nth i A []) j).
Fixpoint dot (n : nat) (row v : list Q) : Q :=
  match n with O => 0%Q | S k => Qred (dot k row v + at_ row k * at_ v k) end.
Definition every (n : nat) (test : nat -> bool) : bool := forallb test (seq 0 n).
Definition below (x y : Q) : bool := negb (Qle_bool y x).

Lemma dot_sum n A i v : sum n (fun j => entry A i j * Q2R (at_ v j)) = Q2R (dot n (nth i A []) v).
Proof.
  induction n; cbn [sum dot]; [lra |].
  rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_plus, Q2R_mult, IHn. reflexivity.
Qed.

Lemma every_true n test : every n test = true -> forall i, (i < n)%nat -> test i = true.
Proof. unfold every. rewrite forallb_forall. intros H i Hi. apply H, in_seq. lia. Qed.

Lemma le_true x y : Qle_bool x y = true -> Q2R x <= Q2R y.
Proof. intro H. apply Qle_Rle, Qle_bool_iff, H. Qed.

Lemma below_true x y : below x y = true -> Q2R x < Q2R y.
Proof.
  unfold below. intro H. apply Qlt_Rlt, Qnot_le_lt. rewrite <- Qle_bool_iff. destruct (Qle_bool y x); discriminate.
Qed.

Lemma discrete_rule n A v r : Qle_bool 0 r = true -> below r 1 = true ->
  every n (fun i => below 0 (at_ v i)) = true ->
  every n (fun i => Qle_bool (dot n (nth i A []) v) (r * at_ v i)) = true ->
  every n (fun i => every n (fun j => Qle_bool 0 (at_ (nth i A []) j))) = true ->
  trajectories_tend_to_zero n (entry A).
Proof.
  intros R0%le_true R1%below_true P D N. apply (contraction n _ (fun j => Q2R (at_ v j)) (Q2R r)); [lra |].
  intros i Hi. rewrite dot_sum, <- Q2R_mult. replace 0 with (Q2R 0) by lra. repeat split.
  - apply below_true, (every_true _ _ P i Hi).
  - apply le_true, (every_true _ _ D i Hi).
  - intros j Hj. apply le_true, (every_true _ _ (every_true _ _ N i Hi) j Hj).
Qed.

Lemma continuous_rule n A v :
  every n (fun i => below 0 (at_ v i)) = true ->
  every n (fun i => below (dot n (nth i A []) v) 0) = true ->
  every n (fun i => every n (fun j => Nat.eqb i j || Qle_bool 0 (at_ (nth i A []) j))) = true ->
  eigenvalues_have_negative_real_parts n (entry A).
Proof.
  intros P D N. apply (dominance n _ (fun j => Q2R (at_ v j))).
  intros i Hi. rewrite dot_sum. replace 0 with (Q2R 0) by lra. repeat split.
  - apply below_true, (every_true _ _ P i Hi).
  - apply below_true, (every_true _ _ D i Hi).
  - intros j Hj. destruct (orb_prop _ _ (every_true _ _ (every_true _ _ N i Hi) j Hj)).
    + left. apply Nat.eqb_eq. assumption.
    + right. apply le_true. assumption.
Qed.
