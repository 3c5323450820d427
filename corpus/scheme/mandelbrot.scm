;; Adds up the escape times of a size by size grid over the Mandelbrot set. Stresses floating-point arithmetic.
(define size 6)

(define (escape-time real imaginary)
  (let iterate ((x 0.0) (y 0.0) (turns 0))
    (if (or (= turns 100) (> (+ (* x x) (* y y)) 4.0))
        turns
        (iterate (+ (- (* x x) (* y y)) real) (+ (* 2.0 x y) imaginary) (+ turns 1)))))

(define (scan-row imaginary)
  (do ((column 0 (+ column 1))
       (total 0 (+ total (escape-time (- (/ (* 3.0 column) size) 2.0) imaginary))))
      ((= column size) total)))

(define (scan)
  (do ((row 0 (+ row 1))
       (total 0 (+ total (scan-row (- (/ (* 2.5 row) size) 1.25)))))
      ((= row size) total)))

(scan)
