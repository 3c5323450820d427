;;; SICP's streams: the empty list, or a pair whose cdr is a promise of a stream.

(define (stream-cdr s) (stream-cdr s))

(define (stream-tail s n)
  (if (> n 0) (stream-tail (stream-cdr s) (- n 1)) s))

;; A loop of its own, so that nothing waits with the start of the stream in its hands.
(define (stream-ref s n)
  (if (> n 0) (stream-ref (stream-cdr s) (- n 1)) (stream-car s)))

(define (stream-head s n)
  (if (> n 0) (cons-stream (stream-car s) (stream-head (if (> n 1) (stream-cdr s) '()) (- n 1))) '()))

(define (stream . items) (list->stream items))

(define (list->stream items)
  (if (null? items) '() (cons-stream (car items) (list->stream (cdr items)))))

(define (stream->list s . options) (%stream->list s (if (null? options) +inf.0 (car options))))

(define (%stream->list s n)
  (cond ((or (null? s) (< n 1)) '())
        ((= n 1) (list (stream-car s)))
        (else (cons (stream-car s) (%stream->list (stream-cdr s) (- n 1))))))

(define (stream-map f s . more)
  (if (null? more) (%stream-map f s) (%stream-map-rows f (cons s more))))

(define (%stream-map f s)
  (if (null? s) '() (cons-stream (f (stream-car s)) (%stream-map f (stream-cdr s)))))

(define (%stream-map-rows f streams)
  (if (memq '() streams)
      '()
      (cons-stream (apply f (%map stream-car streams)) (%stream-map-rows f (%map stream-cdr streams)))))

(define (stream-filter keep? s)
  (cond ((null? s) '())
        ((keep? (stream-car s)) (cons-stream (stream-car s) (stream-filter keep? (stream-cdr s))))
        (else (stream-filter keep? (stream-cdr s)))))

(define (stream-for-each f s)
  (unless (null? s)
    (f (stream-car s))
    (stream-for-each f (stream-cdr s))))

(define (stream-append . streams) (%stream-append '() streams))

(define (%stream-append s streams)
  (cond ((not (null? s)) (cons-stream (stream-car s) (%stream-append (stream-cdr s) streams)))
        ((null? streams) '())
        ((null? (cdr streams)) (car streams))
        (else (%stream-append (car streams) (cdr streams)))))
