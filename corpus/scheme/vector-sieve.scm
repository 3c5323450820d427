;; Counts the primes up to size with the sieve of Eratosthenes. Stresses vectors and `do` loops.
(define size 500)

(define (cross-out! marks prime)
  (do ((multiple (* prime prime) (+ multiple prime)))
      ((> multiple size))
    (vector-set! marks multiple #f)))

(define (count-primes)
  (let ((marks (make-vector (+ size 1) #t)))
    (let scan ((n 2) (found 0))
      (cond ((> n size) found)
            ((vector-ref marks n)
             (cross-out! marks n)
             (scan (+ n 1) (+ found 1)))
            (else (scan (+ n 1) found))))))

(count-primes)
