;; The numbers with no prime factor above five, as a stream that is defined in terms of itself.
(define size 20)

(define (scale factor stream)
  (cons-stream (* factor (stream-car stream)) (scale factor (stream-cdr stream))))

(define (union a b)
  (let ((x (stream-car a)) (y (stream-car b)))
    (cond ((< x y) (cons-stream x (union (stream-cdr a) b)))
          ((> x y) (cons-stream y (union a (stream-cdr b))))
          (else (cons-stream x (union (stream-cdr a) (stream-cdr b)))))))

(define hamming
  (cons-stream 1 (union (scale 2 hamming) (union (scale 3 hamming) (scale 5 hamming)))))

(define (prefix stream count)
  (if (= count 0)
      '()
      (cons (stream-car stream) (prefix (stream-cdr stream) (- count 1)))))

(prefix hamming size)
