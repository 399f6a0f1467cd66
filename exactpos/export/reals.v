Require Import Reals Lra Psatz.
Open Scope R_scope.

(* Take the hypotheses and the goal apart, and leave each case to a decision procedure. *)
Ltac apart :=
  repeat match goal with
  | H : _ /\ _ |- _ => destruct H
  | H : _ \/ _ |- _ => destruct H
  | H : False |- _ => destruct H
  | |- _ <-> _ => split
  | |- _ /\ _ => split
  | |- _ -> _ => intro
  end.
Tactic Notation "by_arithmetic" tactic(procedure) := apart; solve [exact I | procedure].

(* Each inverse becomes a variable u with x * u = 1, which has the sign of x. *)
Ltac name_inverse x :=
  let u := fresh "u" in
  assert (x * / x = 1) by (apply Rinv_r; nra);
  try (assert (0 < / x) by (apply Rinv_0_lt_compat; nra));
  try (assert (/ x < 0) by (apply Rinv_lt_0_compat; nra));
  set (u := / x) in *; clearbody u.
Ltac name_inverses :=
  repeat match goal with
  | |- context [/ ?x] => name_inverse x
  | H : context [/ ?x] |- _ => name_inverse x
  end.

(* If products of the hypotheses do not settle the goal, go by the sign of a variable. *)
Ltac nonlinear :=
  first [lra | nra | name_inverses; first [nra |
    match goal with x : R |- _ => destruct (Rle_or_lt x 0); nra end]].
