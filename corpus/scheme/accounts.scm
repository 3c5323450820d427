;; Tries size pseudo-random transfers among ten accounts, and counts those refused.
;; Stresses `set!` on captured and global variables, and objects made of closures.
(define size 150)

(define (make-account balance)
  (define (deposit! amount)
    (set! balance (+ balance amount))
    #t)
  (define (withdraw! amount)
    (and (<= amount balance)
         (begin (set! balance (- balance amount)) #t)))
  (lambda (message)
    (cond ((eq? message 'deposit!) deposit!)
          ((eq? message 'withdraw!) withdraw!)
          (else (error "unknown message" message)))))

(define (make-generator seed)
  (lambda (limit)
    (set! seed (remainder (* seed 75) 65537))
    (remainder seed limit)))

(define next-random! (make-generator 1))
(define accounts (list->vector (map make-account '(10 20 30 40 50 60 70 80 90 100))))
(define refused 0)

(define (transfer! from to amount)
  (if ((from 'withdraw!) amount)
      ((to 'deposit!) amount)
      (set! refused (+ refused 1))))

(define (simulate!)
  (do ((turn 0 (+ turn 1)))
      ((= turn size) refused)
    (let* ((from (vector-ref accounts (next-random! 10)))
           (to (vector-ref accounts (next-random! 10))))
      (transfer! from to (next-random! 50)))))

(simulate!)
