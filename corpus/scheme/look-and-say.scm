;; The length of a term of the look-and-say sequence: 1, 11, 21, 1211 and so on. Stresses strings and characters.
(define size 12)

(define (run-end text start)
  (let scan ((end (+ start 1)))
    (if (and (< end (string-length text))
             (char=? (string-ref text end) (string-ref text start)))
        (scan (+ end 1))
        end)))

(define (digit->char n)
  (integer->char (+ n (char->integer #\0))))

(define (say text)
  (let walk ((start 0) (said '()))
    (if (= start (string-length text))
        (list->string (reverse said))
        (let ((end (run-end text start)))
          (walk end (cons (string-ref text start) (cons (digit->char (- end start)) said)))))))

(define (term n)
  (if (= n 1) "1" (say (term (- n 1)))))

(string-length (term size))
