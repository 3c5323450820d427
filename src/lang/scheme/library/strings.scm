;;; Strings and symbols, mostly by way of lists. Where a procedure looks for `sought`, that is a character or a test.

(define (string-map f . strings) (list->string (apply map f (%map string->list strings))))
(define (string-for-each f . strings) (apply for-each f (%map string->list strings)))
(define (string-fold f total text) (%fold f total (string->list text)))
(define (string-fold-right f total text) (fold-right f total (string->list text)))
(define (string-tabulate f size) (list->string (list-tabulate size f)))
(define (string-concatenate strings) (apply string-append strings))
(define (reverse-list->string letters) (list->string (reverse letters)))
(define (string->vector text . range) (list->vector (apply string->list text range)))
(define (vector->string items . range) (list->string (apply vector->list items range)))
(define (object->string x) (format #f "~s" x))

(define (string-take text size) (substring text 0 size))
(define (string-drop text size) (substring text size))
(define (string-take-right text size) (substring text (- (string-length text) size)))
(define (string-drop-right text size) (substring text 0 (- (string-length text) size)))

(define (string-copy! target at text . range)
  (do ((at at (+ at 1)) (letters (apply string->list text range) (cdr letters))) ((null? letters))
    (string-set! target at (car letters))))

(define (%matches? sought letter) (if (char? sought) (char=? sought letter) (sought letter)))

;; The first index that matches, going by `step` and stopping short of `end`.
(define (%scan text sought at end step)
  (cond ((>= (* step (- at end)) 0) #f)
        ((%matches? sought (string-ref text at)) at)
        (else (%scan text sought (+ at step) end step))))

(define (string-index text sought . range)
  (%scan text sought (%option range 0 0) (%option range 1 (string-length text)) 1))

(define (string-rindex text sought . range)
  (%scan text sought (- (%option range 1 (string-length text)) 1) (- (%option range 0 0) 1) -1))

(define (string-any sought text) (any (lambda (letter) (%matches? sought letter)) (string->list text)))
(define (string-every sought text) (every (lambda (letter) (%matches? sought letter)) (string->list text)))
(define (string-count text sought) (string-length (string-filter sought text)))

(define (string-filter sought text)
  (list->string (filter (lambda (letter) (%matches? sought letter)) (string->list text))))

(define (string-delete sought text)
  (list->string (remove (lambda (letter) (%matches? sought letter)) (string->list text))))

(define (string-split text sought)
  (let split ((end (string-length text)) (pieces '()))
    (let* ((at (%scan text sought (- end 1) -1 -1))
           (pieces (cons (substring text (if at (+ at 1) 0) end) pieces)))
      (if at (split at pieces) pieces))))

(define (string-tokenize text) (remove string-null? (string-split text char-whitespace?)))

(define (string-trim text . options)
  (let ((sought (%option options 0 char-whitespace?)))
    (list->string (drop-while (lambda (letter) (%matches? sought letter)) (string->list text)))))

(define (string-trim-right text . options) (string-reverse (apply string-trim (string-reverse text) options)))
(define (string-trim-both text . options) (apply string-trim (apply string-trim-right text options) options))

(define (%padding text size options) (make-string (max 0 (- size (string-length text))) (%option options 0 #\space)))
(define (string-pad text size . options) (string-take-right (string-append (%padding text size options) text) size))
(define (string-pad-right text size . options) (string-take (string-append text (%padding text size options)) size))

(define (string-capitalize text)
  (string-map (lambda (before letter) (if (char-alphabetic? before) (char-downcase letter) (char-upcase letter)))
              (string-append " " text)
              text))

(define (symbol-append . symbols) (string->symbol (apply string-append (%map symbol->string symbols))))
(define (symbol<? a b) (string<? (symbol->string a) (symbol->string b)))

(define %symbols-made (cell 0))

(define (gensym . ignored)
  (cell-set! %symbols-made (+ (cell-ref %symbols-made) 1))
  (string->symbol (string-append " g" (number->string (cell-ref %symbols-made)))))
