;;; Making, searching, selecting from and sorting lists.

(define (iota size . options)
  (let ((start (if (pair? options) (car options) 0))
        (step (if (> (length options) 1) (cadr options) 1)))
    (do ((i (- (%size "iota" size) 1) (- i 1))
         (items '() (cons (+ start (* i step)) items)))
        ((< i 0) items))))

(define (%size who n)
  (if (and (integer? n) (>= n 0)) n (%wrong-type who "an integer that is not negative" n)))

(define (list-tabulate size f) (%map f (iota size)))
(define (concatenate lists) (apply append lists))
(define (except-last-pair items) (list-head items (- (length items) 1)))
(define (sublist items start end) (list-tail (list-head items end) start))

(define (filter keep? items)
  (cond ((not (pair? items)) (%at-end "filter" items '()))
        ((keep? (car items)) (cons (car items) (filter keep? (cdr items))))
        (else (filter keep? (cdr items)))))

(define (remove unwanted? items)
  (cond ((not (pair? items)) (%at-end "remove" items '()))
        ((unwanted? (car items)) (remove unwanted? (cdr items)))
        (else (cons (car items) (remove unwanted? (cdr items))))))

(define (partition keep? items)
  (let split ((items items) (in '()) (out '()))
    (cond ((not (pair? items)) (%at-end "partition" items (values (reverse in) (reverse out))))
          ((keep? (car items)) (split (cdr items) (cons (car items) in) out))
          (else (split (cdr items) in (cons (car items) out))))))

(define (%sameness options) (if (null? options) equal? (car options)))

(define (delete x items . options)
  (let ((same? (%sameness options)))
    (remove (lambda (y) (same? x y)) items)))

(define (delete-duplicates items . options)
  (if (pair? items)
      (cons (car items) (apply delete-duplicates (apply delete (car items) (cdr items) options) options))
      (%at-end "delete-duplicates" items '())))

(define (find-tail wanted? items)
  (cond ((not (pair? items)) (%at-end "find" items #f))
        ((wanted? (car items)) items)
        (else (find-tail wanted? (cdr items)))))

(define (find wanted? items)
  (let ((tail (find-tail wanted? items)))
    (and tail (car tail))))

(define (list-index wanted? items)
  (let ((tail (find-tail wanted? items)))
    (and tail (- (length items) (length tail)))))

(define (take-while keep? items)
  (if (and (pair? items) (keep? (car items))) (cons (car items) (take-while keep? (cdr items))) '()))

(define (drop-while unwanted? items)
  (if (and (pair? items) (unwanted? (car items))) (drop-while unwanted? (cdr items)) items))

;; With two operands, `member` and `assoc` are primitives.
(define (member x items . options)
  (if (null? options) (member x items) (find-tail (lambda (y) ((car options) x y)) items)))

(define (assoc x entries . options)
  (if (null? options) (assoc x entries) (find (lambda (entry) ((car options) x (car entry))) entries)))

(define (assq-ref entries x) (cond ((assq x entries) => cdr) (else #f)))
(define (assv-ref entries x) (cond ((assv x entries) => cdr) (else #f)))
(define (assoc-ref entries x) (cond ((assoc x entries) => cdr) (else #f)))
(define (alist-copy entries) (%map (lambda (entry) (cons (car entry) (cdr entry))) entries))

;; A stable merge sort, of a list or a vector.
(define (sort items less?)
  (cond ((vector? items) (list->vector (sort (vector->list items) less?)))
        ((list? items) (%sort-first (length items) items less?))
        (else (%wrong-type "sort" "a list or a vector" items))))

(define (list-sort less? items) (sort items less?))

(define (%sort-first size items less?)
  (if (< size 2)
      (list-head items size)
      (let* ((half (quotient size 2))
             (left (%sort-first half items less?)))
        (merge left (%sort-first (- size half) (list-tail items half) less?) less?))))

(define (merge left right less?)
  (cond ((null? left) right)
        ((null? right) left)
        ((less? (car right) (car left)) (cons (car right) (merge left (cdr right) less?)))
        (else (cons (car left) (merge (cdr left) right less?)))))

(define (sort! items less?)
  (let ((sorted (sort items less?)))
    (if (vector? items)
        (vector-copy! items 0 sorted)
        (do ((to items (cdr to)) (from sorted (cdr from))) ((null? to)) (set-car! to (car from))))
    items))
