;; The longest Collatz chain that starts at or below size. Stresses remainders and unpredictable branches.
(define size 50)

(define (chain-length n steps)
  (cond ((= n 1) steps)
        ((= (remainder n 2) 0) (chain-length (quotient n 2) (+ steps 1)))
        (else (chain-length (+ (* 3 n) 1) (+ steps 1)))))

(define (longest start best)
  (if (> start size)
      best
      (longest (+ start 1) (max best (chain-length start 0)))))

(longest 1 0)
