;;; Vectors, by way of lists.

(define (vector-map f . vectors) (list->vector (apply map f (%map vector->list vectors))))
(define (vector-for-each f . vectors) (apply for-each f (%map vector->list vectors)))
(define (vector-count f . vectors) (apply count f (%map vector->list vectors)))
(define (build-vector size f) (list->vector (list-tabulate size f)))
(define (vector-move-left! from start end to at) (vector-copy! to at from start end))

(define (vector-grow items size)
  (let ((grown (make-vector size)))
    (vector-copy! grown 0 items)
    grown))
