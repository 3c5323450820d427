;; Takeuchi's function with lists for counters. Stresses walking pairs, with no arithmetic and no allocation.
(define size 3)

(define (tally n)
  (if (= n 0) '() (cons n (tally (- n 1)))))

(define (shorter? a b)
  (cond ((null? b) #f)
        ((null? a) #t)
        (else (shorter? (cdr a) (cdr b)))))

(define (tak x y z)
  (if (shorter? y x)
      (tak (tak (cdr x) y z) (tak (cdr y) z x) (tak (cdr z) x y))
      z))

(length (tak (tally (* 3 size)) (tally (* 2 size)) (tally size)))
