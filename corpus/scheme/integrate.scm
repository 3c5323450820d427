;; Finds pi as the area of a circle, by the midpoint rule on size strips, with square roots by Newton's method.
;; Stresses floats that pass through higher-order procedures. The answer is in billionths.
(define size 40)

(define (fixed-point improve guess)
  (let ((next (improve guess)))
    (if (< (abs (- next guess)) 1e-12)
        next
        (fixed-point improve next))))

(define (root x)
  (fixed-point (lambda (y) (* 0.5 (+ y (/ x y)))) 1.0))

(define (integral f low high strips)
  (define width (/ (- high low) strips))
  (define (add-strips i total)
    (if (= i strips)
        total
        (add-strips (+ i 1) (+ total (f (+ low (* (+ i 0.5) width)))))))
  (* width (add-strips 0 0.0)))

(define (height position)
  (root (- 1.0 (* position position))))

(inexact->exact (floor (* 4e9 (integral height 0.0 1.0 size))))
