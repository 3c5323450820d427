;;; Constants, calling, promises, multiple values, chance, and SICP's table of operations.

;; The front end writes these out in place. The definitions are for a program that passes one on, or rebinds its name.
(define true true)
(define false false)
(define nil nil)
(define (1+ n) (1+ n))
(define (1- n) (1- n))
(define (force promise) (force promise))
(define (apply f x . more) (apply f (%spread x more)))

(define (%spread x more)
  (if (null? more) x (cons x (%spread (car more) (cdr more)))))

(define pi 3.141592653589793)
(define (jiffies-per-second) 1000000)
(define (false? x) (eq? x #f))

(define (make-promise x) (if (promise? x) x (delay x)))

(define (compose f g) (lambda xs (f (apply g xs))))

;; Any number of values but one travel as a list with this at its head.
(define %values (list 'values))

(define (values . xs)
  (if (and (pair? xs) (null? (cdr xs))) (car xs) (cons %values xs)))

(define (call-with-values producer consumer)
  (let ((x (producer)))
    (if (and (pair? x) (eq? (car x) %values)) (apply consumer (cdr x)) (consumer x))))

(define (floor/ n d) (values (floor-quotient n d) (floor-remainder n d)))
(define (truncate/ n d) (values (quotient n d) (remainder n d)))

(define %draws (cell 0))
(define (random limit) (%random %draws limit))

(define %table (cell '()))

(define (put row column x)
  (let* ((label (cons row column)) (entry (assoc label (cell-ref %table))))
    (if entry (set-cdr! entry x) (cell-set! %table (cons (cons label x) (cell-ref %table))))))

(define (get row column)
  (let ((entry (assoc (cons row column) (cell-ref %table))))
    (and entry (cdr entry))))

(define %symbols-made (cell 0))

(define (gensym . ignored)
  (cell-set! %symbols-made (+ (cell-ref %symbols-made) 1))
  (string->symbol (string-append " g" (number->string (cell-ref %symbols-made)))))

(define (symbol-append . symbols) (string->symbol (apply string-append (%map symbol->string symbols))))
(define (symbol<? a b) (string<? (symbol->string a) (symbol->string b)))
