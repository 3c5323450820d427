;; The prime at position size, from an endless stream that gains a filter for each prime. Stresses promises.
(define size 20)

(define (first stream) (car stream))
(define (rest stream) (force (cdr stream)))

(define (count-from n)
  (cons n (delay (count-from (+ n 1)))))

(define (drop-multiples prime stream)
  (if (= (remainder (first stream) prime) 0)
      (drop-multiples prime (rest stream))
      (cons (first stream) (delay (drop-multiples prime (rest stream))))))

(define (sieve stream)
  (cons (first stream) (delay (sieve (drop-multiples (first stream) (rest stream))))))

(define (element stream position)
  (if (= position 1)
      (first stream)
      (element (rest stream) (- position 1))))

(element (sieve (count-from 2)) size)
