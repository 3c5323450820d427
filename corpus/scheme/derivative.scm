;; Differentiates size formulas three times each, simplifying as it goes, and counts the leaves of the results.
;; Stresses symbols, quotation and small lists.
(define size 2)

(define (make-sum a b)
  (cond ((eqv? a 0) b)
        ((eqv? b 0) a)
        ((and (number? a) (number? b)) (+ a b))
        (else (list '+ a b))))

(define (make-product a b)
  (cond ((or (eqv? a 0) (eqv? b 0)) 0)
        ((eqv? a 1) b)
        ((eqv? b 1) a)
        ((and (number? a) (number? b)) (* a b))
        (else (list '* a b))))

(define (make-power base exponent)
  (if (= exponent 1) base (list '^ base exponent)))

(define (derive formula by)
  (cond ((number? formula) 0)
        ((symbol? formula) (if (eq? formula by) 1 0))
        (else
         (let ((a (cadr formula)) (b (caddr formula)))
           (case (car formula)
             ((+) (make-sum (derive a by) (derive b by)))
             ((*) (make-sum (make-product (derive a by) b) (make-product a (derive b by))))
             ((^) (make-product (make-product b (make-power a (- b 1))) (derive a by)))
             (else (error "unknown operator" (car formula))))))))

(define (leaves formula)
  (if (pair? formula)
      (+ (leaves (cadr formula)) (leaves (caddr formula)))
      1))

(define (sample n)
  `(* (+ (* ,n x) y) (^ (+ (* x x) ,n) ,(+ 2 (remainder n 4)))))

(define (total n found)
  (if (> n size)
      found
      (total (+ n 1) (+ found (leaves (derive (derive (derive (sample n) 'x) 'x) 'y))))))

(total 1 0)
