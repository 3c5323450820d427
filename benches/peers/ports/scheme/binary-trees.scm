(define (build depth)
  (if (= depth 0)
      (cons #f #f)
      (cons (build (- depth 1)) (build (- depth 1)))))

(define (count tree)
  (if (car tree) (+ 1 (count (car tree)) (count (cdr tree))) 1))

(define (churn trees nodes)
  (if (= trees 0) nodes (churn (- trees 1) (+ nodes (count (build size))))))

(define survivor (build size))
(define churned (churn 16 0))
(+ churned (count survivor))
