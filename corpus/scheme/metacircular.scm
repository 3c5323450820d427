;; An evaluator for a small Scheme, which runs a program that adds up the first size Fibonacci numbers.
;; Stresses what interpreters do: dispatch on symbols, association lists, `map` and `apply`.
(define size 4)

(define (lookup name environment)
  (let ((binding (assq name environment)))
    (if binding
        (cdr binding)
        (error "unbound variable" name))))

(define (bind names arguments environment)
  (if (null? names)
      environment
      (cons (cons (car names) (car arguments))
            (bind (cdr names) (cdr arguments) environment))))

(define (evaluate expression environment)
  (cond ((symbol? expression) (lookup expression environment))
        ((not (pair? expression)) expression)
        (else
         (case (car expression)
           ((quote) (cadr expression))
           ((if) (if (evaluate (cadr expression) environment)
                     (evaluate (caddr expression) environment)
                     (evaluate (cadddr expression) environment)))
           ((lambda) (vector (cadr expression) (caddr expression) environment))
           ((letrec) (evaluate-letrec (cadr expression) (caddr expression) environment))
           (else (call (evaluate (car expression) environment)
                       (map (lambda (operand) (evaluate operand environment)) (cdr expression))))))))

;; The names are bound first and filled in afterwards, so that each definition sees them all.
(define (evaluate-letrec definitions body outer)
  (let* ((names (map car definitions))
         (inner (bind names names outer)))
    (for-each (lambda (definition)
                (set-cdr! (assq (car definition) inner) (evaluate (cadr definition) inner)))
              definitions)
    (evaluate body inner)))

;; A closure is a vector of its parameters, its body and its environment.
(define (call callee arguments)
  (if (vector? callee)
      (evaluate (vector-ref callee 1) (bind (vector-ref callee 0) arguments (vector-ref callee 2)))
      (apply callee arguments)))

(define primitives
  (bind '(+ - < cons car cdr null?) (list + - < cons car cdr null?) '()))

(define program
  `(letrec ((fib (lambda (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))))
            (down (lambda (n) (if (< n 1) '() (cons n (down (- n 1))))))
            (sum (lambda (f items) (if (null? items) 0 (+ (f (car items)) (sum f (cdr items)))))))
     (sum fib (down ,size))))

(evaluate program primitives)
