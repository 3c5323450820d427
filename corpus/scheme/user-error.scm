;; What a program prints before it fails is kept.
(define (withdraw balance amount)
  (if (> amount balance)
      (error "insufficient funds:" balance amount)
      (- balance amount)))

(display (withdraw 50 20))
(newline)
(withdraw 30 45)
