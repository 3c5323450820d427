;; Removes every seventh member of a ring until one is left, for each ring up to size, and adds up the survivors.
;; Stresses mutable pairs and cyclic data.
(define size 16)

;; The pair that holds the last member, whose cdr is the first.
(define (make-ring members)
  (let ((last (list members)))
    (do ((n (- members 1) (- n 1))
         (ring last (cons n ring)))
        ((= n 0) (set-cdr! last ring) last))))

(define (advance ring steps)
  (if (= steps 0) ring (advance (cdr ring) (- steps 1))))

(define (survivor ring)
  (if (eq? ring (cdr ring))
      (car ring)
      (let ((before (advance ring 6)))
        (set-cdr! before (cddr before))
        (survivor before))))

(define (total members found)
  (if (> members size)
      found
      (total (+ members 1) (+ found (survivor (make-ring members))))))

(total 1 0)
