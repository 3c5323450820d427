;; Dynamic scope as a feature: a caller sets the radix for everything that it calls.
(define radix 10)

(define (digits n)
  (if (< n radix)
      (list n)
      (append (digits (quotient n radix)) (list (remainder n radix)))))

(define (digits-in radix n)
  (digits n))

(list (digits-in 2 13) (digits 13))
