;; Counts the ways to place size queens on a board of that side. Stresses backtracking over a list.
(define size 5)

(define (safe? column distance placed)
  (or (null? placed)
      (let ((gap (- (car placed) column)))
        (and (not (= gap 0))
             (not (= gap distance))
             (not (= gap (- distance)))
             (safe? column (+ distance 1) (cdr placed))))))

(define (solutions row placed)
  (if (= row size)
      1
      (let try ((column 0) (found 0))
        (cond ((= column size) found)
              ((safe? column 1 placed) (try (+ column 1) (+ found (solutions (+ row 1) (cons column placed)))))
              (else (try (+ column 1) found))))))

(solutions 0 '())
