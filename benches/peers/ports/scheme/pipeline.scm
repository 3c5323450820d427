(define (range low high)
  (if (> low high) '() (cons low (range (+ low 1) high))))

(define (mapping f)
  (define (walk items)
    (if (null? items) '() (cons (f (car items)) (walk (cdr items)))))
  walk)

(define (filtering keep?)
  (define (walk items)
    (cond ((null? items) '())
          ((keep? (car items)) (cons (car items) (walk (cdr items))))
          (else (walk (cdr items)))))
  walk)

(define (folding f)
  (lambda (start)
    (define (walk items)
      (if (null? items) start ((f (car items)) (walk (cdr items)))))
    walk))

(define (compose f) (lambda (g) (lambda (x) (f (g x)))))
(define (add a) (lambda (b) (+ a b)))
(define (multiply a) (lambda (b) (* a b)))
(define (multiple-of? divisor) (lambda (n) (= (remainder n divisor) 0)))

(define (total n)
  (if (= n 0)
      0
      (let* ((scale (mapping ((compose (add n)) (multiply 3))))
             (pipeline ((compose ((folding add) 0)) ((compose (filtering (multiple-of? 2))) scale))))
        (+ (pipeline (range 1 n)) (total (- n 1))))))

(total size)
