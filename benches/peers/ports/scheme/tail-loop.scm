(define (loop i total)
  (if (> i size) total (loop (+ i 1) (+ total i))))

(loop 1 0)
