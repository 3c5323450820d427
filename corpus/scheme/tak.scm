;; Takeuchi's function. Stresses calls of three arguments, nested in one another.
(define size 4)

(define (tak x y z)
  (if (>= y x)
      z
      (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y))))

(tak (* 3 size) (* 2 size) size)
