;; Jensen's device: by name, the term is evaluated again for each value of the index.
(define index 0)

(define (sum-up-to limit term)
  (set! index (+ index 1))
  (if (> index limit)
      0
      (+ term (sum-up-to limit term))))

(sum-up-to 4 (* index index))
