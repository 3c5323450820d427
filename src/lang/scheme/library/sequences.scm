;;; Vectors and strings, by way of lists.

(define (vector-map f . vectors) (list->vector (apply map f (%map vector->list vectors))))
(define (vector-for-each f . vectors) (apply for-each f (%map vector->list vectors)))
(define (build-vector size f) (list->vector (list-tabulate size f)))
(define (make-initialized-vector size f) (build-vector size f))

(define (vector-grow items size)
  (let ((grown (make-vector size)))
    (vector-copy! grown 0 items)
    grown))

(define (string-map f . strings) (list->string (apply map f (%map string->list strings))))
(define (string-for-each f . strings) (apply for-each f (%map string->list strings)))
(define (string->vector text . range) (list->vector (apply string->list text range)))
(define (vector->string items . range) (list->string (apply vector->list items range)))

(define (string-index text wanted)
  (list-index (if (char? wanted) (lambda (letter) (char=? letter wanted)) wanted) (string->list text)))

(define (%trim-start letters) (drop-while char-whitespace? letters))
(define (string-trim-both text) (list->string (reverse (%trim-start (reverse (%trim-start (string->list text)))))))

(define (%padding text size options)
  (make-string (max 0 (- size (string-length text))) (if (null? options) #\space (car options))))

(define (string-pad text size . options)
  (let ((padded (string-append (%padding text size options) text)))
    (substring padded (- (string-length padded) size))))

(define (string-pad-left . operands) (apply string-pad operands))

(define (string-pad-right text size . options)
  (substring (string-append text (%padding text size options)) 0 size))
