;; Sorts a pseudo-random list of each length up to size. Stresses allocating and reading short-lived pairs.
(define size 12)

(define (random-list count seed)
  (if (= count 0)
      '()
      (cons (remainder seed 1000) (random-list (- count 1) (remainder (* seed 16807) 2147483647)))))

;; The first element, the third, the fifth and so on.
(define (alternate items)
  (if (or (null? items) (null? (cdr items)))
      items
      (cons (car items) (alternate (cddr items)))))

(define (merge-lists left right)
  (cond ((null? left) right)
        ((null? right) left)
        ((<= (car left) (car right)) (cons (car left) (merge-lists (cdr left) right)))
        (else (cons (car right) (merge-lists left (cdr right))))))

(define (merge-sort items)
  (if (or (null? items) (null? (cdr items)))
      items
      (merge-lists (merge-sort (alternate items)) (merge-sort (alternate (cdr items))))))

;; Weighs each element by its position, so that a wrong order shows.
(define (checksum items position)
  (if (null? items)
      0
      (+ (* position (car items)) (checksum (cdr items) (+ position 1)))))

(define (total count)
  (if (= count 0)
      0
      (+ (checksum (merge-sort (random-list count count)) 1) (total (- count 1)))))

(total size)
