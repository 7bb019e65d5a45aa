; The first-order theory of terms: what the engine's facts and functions mean.
;
; Every axiom must be true of engine/term_facts.py and engine/functions; a test tries them on many
; terms. What is left unsaid only makes proofs fail. A paragraph joins a problem when that uses one
; of its names. f_NAME is the function @NAME, and is_NAME is the fact NAME.

(declare-sort Term 0)
(declare-datatype Kind ((IRI) (BLANK) (LITERAL) (NUMBER) (OTHER)))
(declare-fun kind (Term) Kind)
(define-fun is_iri ((x Term)) Bool (= (kind x) IRI))
(define-fun is_blank ((x Term)) Bool (= (kind x) BLANK))
(define-fun is_literal ((x Term)) Bool (= (kind x) LITERAL))
(define-fun is_number ((x Term)) Bool (= (kind x) NUMBER))
(define-fun is_node ((x Term)) Bool (or (is_iri x) (is_blank x)))
(define-fun is_rdf ((x Term)) Bool (or (is_node x) (is_literal x)))
(define-fun is_data ((x Term)) Bool (or (is_literal x) (is_number x)))

; The results of a test. An error is `unbound`.
(declare-const yes Term)
(declare-const no Term)
(declare-const unbound Term)
(define-fun boolean ((b Bool)) Term (ite b yes no))
(define-fun is_result ((x Term)) Bool (or (= x yes) (= x no) (= x unbound)))

; clingo's own integers, such as counts.
(declare-fun number (Int) Term)
(declare-fun value (Term) Int)
(assert (forall ((n Int)) (! (and (is_number (number n)) (= (value (number n)) n))
  :pattern ((number n)))))
(assert (forall ((x Term)) (! (=> (is_number x) (= x (number (value x)))) :pattern ((value x)))))

; The order of `<` in a rule: numbers by value, and then the other terms in some fixed order.
(declare-fun rank (Term) Real)
(declare-fun ranked (Real) Term)
(define-fun before ((a Term) (b Term)) Bool
  (ite (is_number a) (or (not (is_number b)) (< (value a) (value b)))
       (and (not (is_number b)) (< (rank a) (rank b)))))
(assert (forall ((x Term)) (! (= (ranked (rank x)) x) :pattern ((rank x)))))

; A cast to xsd:integer succeeds on a castable term, and gives its whole part.
(declare-fun castable (Term) Bool)
(declare-fun whole (Term) Int)
(assert (forall ((x Term)) (! (and (=> (castable x) (is_data x))
  (=> (is_number x) (and (castable x) (= (whole x) (value x))))) :pattern ((castable x)))))

; These two facts overlook white space and a datatype's range. NaN is numeric, and a fraction.
(declare-fun is_numeric (Term) Bool)
(declare-fun is_fraction (Term) Bool)
(assert (forall ((x Term)) (! (=> (is_numeric x) (is_literal x)) :pattern ((is_numeric x)))))
(assert (forall ((x Term)) (! (=> (is_fraction x) (is_literal x)) :pattern ((is_fraction x)))))

; A well-formed number other than NaN has an amount. An exact one is no float or double.
; `halves` is twice a whole number, and the odd number in between for a fraction. That of INF may be
; thought of as an infinite element of a non-standard model.
(declare-fun has_amount (Term) Bool)
(declare-fun exact (Term) Bool)
(declare-fun amount (Term) Real)
(declare-fun halves (Term) Int)
(define-fun is_small ((x Term)) Bool
  (and (exact x) (not (is_fraction x)) (<= (- 16777216) (whole x) 16777216)))
(assert (forall ((x Term)) (! (and
  (=> (is_number x) (and (has_amount x) (exact x)))
  (=> (has_amount x) (and
    (or (is_number x) (is_numeric x))
    (ite (castable x)
      (let ((w (whole x)) (h (halves x)))
        (ite (is_fraction x)
          (or (and (>= w 0) (= h (+ (* 2 w) 1))) (and (<= w 0) (= h (- (* 2 w) 1))))
          (= h (* 2 w))))
      (and (not (exact x)) (or (> (halves x) 1000000000000) (< (halves x) (- 1000000000000))))))))
  :pattern ((has_amount x)))))

; The literal that spells an integer. A report has it in place of clingo's number.
(declare-fun numeral (Int) Term)
(assert (forall ((n Int)) (! (let ((x (numeral n)))
  (and (is_literal x) (castable x) (= (whole x) n) (has_amount x) (exact x) (not (is_fraction x))))
  :pattern ((numeral n)))))

(declare-fun spelt (Term) Term)
(assert (forall ((x Term)) (! (= (spelt x) (ite (is_number x) (numeral (value x)) x))
  :pattern ((spelt x)))))

; What is too high for clingo stays a literal, and what is too low is cut off.
(declare-fun integer_of (Term) Term)
(define-fun is_integer_value ((x Term) (n Term)) Bool
  (and (is_literal x) (castable x) (= n (integer_of x))))
(assert (forall ((x Term)) (! (let ((w (whole x))) (= (integer_of x)
  (ite (> w 1999999999) (numeral w) (number (ite (< w (- 1999999999)) (- 1999999999) w)))))
  :pattern ((integer_of x)))))

(declare-fun f_as_number (Term) Term)
(assert (forall ((x Term)) (! (and (=> (not (is_literal x)) (= (f_as_number x) x))
  (=> (is_number (f_as_number x)) (= (spelt (f_as_number x)) (spelt x)))) :pattern ((f_as_number x)))))

(declare-fun f_to_integer (Term) Term)
(assert (forall ((x Term)) (! (= (f_to_integer x) (ite (castable x) (numeral (whole x)) unbound))
  :pattern ((f_to_integer x)))))

; A plain literal is an xsd:string.
(declare-fun is_plain (Term) Bool)
(assert (forall ((x Term)) (! (=> (is_plain x) (is_literal x)) :pattern ((is_plain x)))))

(declare-fun datatype_of (Term) Term)
(define-fun is_datatype ((x Term) (d Term)) Bool (and (is_literal x) (= d (datatype_of x))))
(assert (forall ((x Term)) (! (is_iri (datatype_of x)) :pattern ((datatype_of x)))))

(declare-fun f_datatype (Term) Term)
(assert (forall ((x Term)) (! (and
  (=> (is_literal x) (= (f_datatype x) (datatype_of x)))
  (=> (or (is_node x) (= x unbound)) (= (f_datatype x) unbound))
  (or (is_iri (f_datatype x)) (= (f_datatype x) unbound))) :pattern ((f_datatype x)))))

(declare-fun f_str (Term) Term)
(declare-fun named_by (Term) Term)
(assert (forall ((x Term)) (! (and
  (=> (or (is_blank x) (= x unbound)) (= (f_str x) unbound))
  (=> (or (is_iri x) (is_data x)) (is_plain (f_str x)))
  (=> (is_plain x) (= (f_str x) x))
  (=> (is_iri x) (= (named_by (f_str x)) x))) :pattern ((f_str x)))))

; How two terms compare by value. A float is rounded, so amounts decide only where that is harmless.
(declare-datatype Order ((LESS) (SAME) (MORE) (UNORDERED) (INCOMPARABLE)))
(declare-fun order (Term Term) Order)
(define-fun flipped ((o Order)) Order (ite (= o LESS) MORE (ite (= o MORE) LESS o)))
(define-fun is_ordered ((o Order)) Bool (or (= o LESS) (= o SAME) (= o MORE)))
(define-fun tested ((o Order) (b Bool)) Term (ite (= o INCOMPARABLE) unbound (boolean b)))
(define-fun f_less ((a Term) (b Term)) Term (tested (order a b) (= (order a b) LESS)))
(define-fun f_greater ((a Term) (b Term)) Term (f_less b a))
(define-fun f_at_most ((a Term) (b Term)) Term
  (tested (order a b) (or (= (order a b) LESS) (= (order a b) SAME))))
(define-fun f_at_least ((a Term) (b Term)) Term (f_at_most b a))
(assert (forall ((a Term) (b Term)) (! (let ((o (order a b))) (and
  (= (order b a) (flipped o))
  (=> (or (is_node a) (= a unbound)) (= o INCOMPARABLE))
  (=> (and (is_plain a) (is_plain b)) (and (is_ordered o) (= (= o SAME) (= a b))))
  (=> (has_amount a) (= (is_ordered o) (has_amount b)))
  (=> (and (has_amount a) (has_amount b)) (and
    (=> (and (exact a) (exact b))
        (= o (ite (< (amount a) (amount b)) LESS (ite (= (amount a) (amount b)) SAME MORE))))
    (=> (or (is_small a) (and (exact a) (exact b) (not (is_fraction a))))
        (= o (ite (< (halves a) (halves b)) LESS (ite (= (halves a) (halves b)) SAME MORE))))))))
  :pattern ((order a b)))))

(declare-fun f_equal (Term Term) Term)
(define-fun f_unequal ((a Term) (b Term)) Term
  (ite (= (f_equal a b) unbound) unbound (boolean (= (f_equal a b) no))))
(assert (forall ((a Term) (b Term)) (! (let ((result (f_equal a b))) (and
  (is_result result)
  (= result (f_equal b a))
  (=> (= a unbound) (= result unbound))
  (=> (and (is_node a) (or (is_node b) (is_data b))) (= result (boolean (= a b))))
  (=> (and (is_plain a) (is_data b)) (= (= result yes) (= a b)))
  (=> (not (= (order a b) INCOMPARABLE)) (= result (boolean (= (order a b) SAME))))))
  :pattern ((f_equal a b)))))

; @compare has a value only where the terms are ordered. It differs from `order` on times.
(declare-fun compared (Term Term) Order)
(define-fun has_compare ((a Term) (b Term)) Bool (is_ordered (compared a b)))
(define-fun f_compare ((a Term) (b Term)) Term
  (number (ite (= (compared a b) LESS) (- 1) (ite (= (compared a b) SAME) 0 1))))
(assert (forall ((a Term) (b Term)) (! (and
  (= (compared b a) (flipped (compared a b)))
  (=> (or (has_amount a) (is_node a) (and (is_plain a) (is_plain b)))
      (= (compared a b) (order a b)))) :pattern ((compared a b)))))

; Logic with errors as a third value.
(declare-fun f_truth (Term) Term)
(define-fun f_negate ((x Term)) Term (ite (= (f_truth x) unbound) unbound (boolean (= (f_truth x) no))))
(define-fun connective ((decisive Term) (a Term) (b Term)) Term
  (ite (or (= a decisive) (= b decisive)) decisive (ite (= a unbound) a b)))
(define-fun f_or ((a Term) (b Term)) Term (connective yes (f_truth a) (f_truth b)))
(define-fun f_and ((a Term) (b Term)) Term (connective no (f_truth a) (f_truth b)))
(assert (forall ((x Term)) (! (and (is_result (f_truth x)) (=> (is_result x) (= (f_truth x) x)))
  :pattern ((f_truth x)))))

(define-fun f_bound ((x Term)) Term (boolean (not (= x unbound))))
(define-fun of_term ((x Term) (b Bool)) Term (ite (= x unbound) unbound (boolean b)))
(define-fun f_isiri ((x Term)) Term (of_term x (is_iri x)))
(define-fun f_isblank ((x Term)) Term (of_term x (is_blank x)))
(define-fun f_isliteral ((x Term)) Term (of_term x (is_data x)))

(define-fun f_coalesce ((a Term) (b Term)) Term (spelt (ite (= a unbound) b a)))
(define-fun f_if ((x Term) (a Term) (b Term)) Term
  (ite (= (f_truth x) unbound) unbound (spelt (ite (= (f_truth x) yes) a b))))
(define-fun f_sameterm ((a Term) (b Term)) Term
  (ite (= a unbound) unbound (of_term b (= (spelt a) (spelt b)))))

(declare-fun f_isnumeric (Term) Term)
(assert (forall ((x Term)) (! (and (is_result (f_isnumeric x))
  (= (= (f_isnumeric x) unbound) (= x unbound))
  (=> (has_amount x) (= (f_isnumeric x) yes))
  (=> (is_node x) (= (f_isnumeric x) no))) :pattern ((f_isnumeric x)))))

(declare-fun is_begins_with (Term Term) Bool)

(declare-fun is_ill_formed (Term) Bool)
(assert (forall ((x Term)) (! (=> (is_ill_formed x) (is_literal x)) :pattern ((is_ill_formed x)))))

(declare-fun is_stated (Term Term Term Term) Bool)
(assert (forall ((g Term) (s Term) (p Term) (o Term))
  (! (=> (is_stated g s p o) (and (is_node s) (is_iri p) (is_rdf o))) :pattern ((is_stated g s p o)))))

(declare-fun functor (Term) Int)
