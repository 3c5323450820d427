(define (digit n one five ten)
  (cond ((= n 0) "")
        ((= n 4) (string-append one five))
        ((= n 5) five)
        ((= n 9) (string-append one ten))
        (else (string-append (digit (- n 1) one five ten) one))))

(define (digit-at n place) (remainder (quotient n place) 10))

(define (roman n)
  (string-append (digit (digit-at n 1000) "M" "" "") (digit (digit-at n 100) "C" "D" "M")
                 (digit (digit-at n 10) "X" "L" "C") (digit (remainder n 10) "I" "V" "X")))

(define (line seed column text)
  (if (> column 4)
      text
      (let ((n (+ (remainder (* seed column 37) 3999) 1)))
        (line seed (+ column 1) (string-append text (roman n) "=" (number->string n) ";")))))

(define (descents row above found)
  (if (> row size)
      (begin (display above) (newline) found)
      (let ((text (line row 1 "")))
        (descents (+ row 1) text (if (string<? text above) (+ found 1) found)))))

(descents 1 "" 0)
