;;; Making, searching, selecting from and sorting lists.

(define (iota size . options)
  (let ((start (%option options 0 0)) (step (%option options 1 1)))
    (do ((i (- (%size "iota" size) 1) (- i 1))
         (items '() (cons (+ start (* i step)) items)))
        ((< i 0) items))))

(define (%size who n)
  (if (and (integer? n) (>= n 0)) n (%wrong-type who "an integer that is not negative" n)))

(define (list-tabulate size f) (%map f (iota size)))
(define (concatenate lists) (apply append lists))
(define (take-right items size) (list-tail items (- (length items) size)))
(define (drop-right items size) (list-head items (- (length items) size)))
(define (split-at items size) (values (list-head items size) (list-tail items size)))
(define (except-last-pair items) (drop-right items 1))
(define (sublist items start end) (list-tail (list-head items end) start))

(define (xcons tail x) (cons x tail))
(define (not-pair? x) (not (pair? x)))
(define (unzip2 rows) (values (%map car rows) (%map cadr rows)))
(define (copy-tree x) (if (pair? x) (cons (copy-tree (car x)) (copy-tree (cdr x))) x))

(define (unfold stop? f next seed)
  (if (stop? seed) '() (cons (f seed) (unfold stop? f next (next seed)))))

(define (list= same? left right) (and (= (length left) (length right)) (every same? left right) #t))

(define (filter keep? items)
  (cond ((not (pair? items)) (%at-end "filter" items '()))
        ((keep? (car items)) (cons (car items) (filter keep? (cdr items))))
        (else (filter keep? (cdr items)))))

(define (remove unwanted? items)
  (cond ((not (pair? items)) (%at-end "remove" items '()))
        ((unwanted? (car items)) (remove unwanted? (cdr items)))
        (else (cons (car items) (remove unwanted? (cdr items))))))

(define (remove! unwanted? items)
  (let ((header (cons #f items)))
    (let unlink ((before header))
      (cond ((not (pair? (cdr before))) (%at-end "remove!" (cdr before) (cdr header)))
            ((unwanted? (cadr before)) (set-cdr! before (cddr before)) (unlink before))
            (else (unlink (cdr before)))))))

(define (filter! keep? items) (remove! (lambda (x) (not (keep? x))) items))

(define (partition keep? items)
  (let split ((items items) (in '()) (out '()))
    (cond ((not (pair? items)) (%at-end "partition" items (values (reverse in) (reverse out))))
          ((keep? (car items)) (split (cdr items) (cons (car items) in) out))
          (else (split (cdr items) in (cons (car items) out))))))

(define (find-tail wanted? items)
  (cond ((not (pair? items)) (%at-end "find" items #f))
        ((wanted? (car items)) items)
        (else (find-tail wanted? (cdr items)))))

(define (find wanted? items)
  (let ((tail (find-tail wanted? items)))
    (and tail (car tail))))

(define (list-index f . lists)
  (let search ((lists lists) (position 0))
    (let ((row (%cars "list-index" lists)))
      (and (pair? row) (if (apply f row) position (search (%cdrs lists) (+ position 1)))))))

(define (take-while keep? items)
  (if (and (pair? items) (keep? (car items))) (cons (car items) (take-while keep? (cdr items))) '()))

(define (drop-while unwanted? items)
  (if (and (pair? items) (unwanted? (car items))) (drop-while unwanted? (cdr items)) items))

(define (span keep? items)
  (let ((front (take-while keep? items)))
    (values front (list-tail items (length front)))))

(define (sorted? items less?)
  (let ((items (if (vector? items) (vector->list items) items)))
    (or (null? items) (not (any less? (cdr items) items)))))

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
