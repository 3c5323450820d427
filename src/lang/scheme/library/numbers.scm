;;; The procedures on numbers that are seldom in a hot loop.

(define pi 3.141592653589793)
(define most-positive-fixnum 2305843009213693951)
(define most-negative-fixnum -2305843009213693952)

(define (exact-rational? x) (and (number? x) (exact? x)))
(define (exact-nonnegative-integer? x) (and (exact-integer? x) (>= x 0)))

(define (floor/ n d) (values (floor-quotient n d) (floor-remainder n d)))
(define (truncate/ n d) (values (quotient n d) (remainder n d)))
(define (euclidean-remainder n d) (modulo n (abs d)))
(define (euclidean-quotient n d) (quotient (- n (euclidean-remainder n d)) d))

(define (exact-integer-sqrt n)
  (let ((root (%integer-root n)))
    (values root (- n (square root)))))

(define (modulo-expt base power modulus)
  (do ((power (%size "modulo-expt" power) (quotient power 2))
       (base base (modulo (square base) modulus))
       (result (modulo 1 modulus) (if (odd? power) (modulo (* result base) modulus) result)))
      ((= power 0) result)))

;; The fraction with the smallest denominator that is within `tolerance` of `x`.
(define (rationalize x tolerance)
  (let* ((low (- (exact x) (abs (exact tolerance))))
         (high (+ (exact x) (abs (exact tolerance))))
         (found (cond ((> low 0) (%simplest low high))
                      ((< high 0) (- (%simplest (- high) (- low))))
                      (else 0))))
    (if (exact? (+ x tolerance)) found (inexact found))))

(define (%simplest low high)
  (let ((whole (floor low)))
    (cond ((= whole low) whole)
          ((< whole (floor high)) (+ whole 1))
          (else (+ whole (/ (%simplest (/ (- high whole)) (/ (- low whole)))))))))

(define (logtest a b) (not (zero? (bitwise-and a b))))
(define (logbit? position n) (odd? (arithmetic-shift n (- position))))
(define (%binary n) (string->list (number->string (if (< n 0) (bitwise-not n) n) 2)))
(define (logcount n) (length (delv #\0 (%binary n))))
(define (integer-length n) (length (or (memv #\1 (%binary n)) '())))

(define %draws (cell 0))
(define (random limit . ignored) (%random %draws limit))
