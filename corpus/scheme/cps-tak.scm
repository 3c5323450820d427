;; Takeuchi's function in continuation-passing style. Every call is a tail call, and the stack is a chain of closures.
(define size 3)

(define (tak x y z done)
  (if (>= y x)
      (done z)
      (tak (- x 1) y z
           (lambda (a)
             (tak (- y 1) z x
                  (lambda (b)
                    (tak (- z 1) x y
                         (lambda (c) (tak a b c done)))))))))

(tak (* 3 size) (* 2 size) size (lambda (answer) answer))
