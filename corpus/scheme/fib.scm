;; The Fibonacci numbers by tree recursion. Stresses calls and returns, with arguments that repeat.
(define size 15)

(define (fib n)
  (if (< n 2)
      n
      (+ (fib (- n 1)) (fib (- n 2)))))

(fib size)
