;; Exact integers of any size, exact fractions, and floats.
(define (factorial n)
  (if (= n 0) 1 (* n (factorial (- n 1)))))

(define (harmonic n)
  (if (= n 0) 0 (+ (/ 1 n) (harmonic (- n 1)))))

(define (show value)
  (display value)
  (newline))

(show (factorial 25))
(show (/ (factorial 40) (factorial 38)))
(show (harmonic 12))
(show (exact->inexact (harmonic 4)))
(list (gcd (factorial 22) (expt 2 80)) (modulo -9 4) (remainder -9 4) (sqrt 49) (* 1.5 2))
