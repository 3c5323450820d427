;; By-need beats both other modes on the least element of an insertion sort, over pairs made of procedures.
;; By value the whole list is sorted. By name nothing is shared, so comparisons are made again and again.
(define size 7)

(define (pair head tail) (lambda (select) (select head tail)))
(define (head-of items) (items (lambda (head tail) head)))
(define (tail-of items) (items (lambda (head tail) tail)))

(define (descending n)
  (if (= n 0) '() (pair n (descending (- n 1)))))

(define (insert item sorted)
  (if (or (null? sorted) (<= item (head-of sorted)))
      (pair item sorted)
      (pair (head-of sorted) (insert item (tail-of sorted)))))

(define (insertion-sort items)
  (if (null? items)
      '()
      (insert (head-of items) (insertion-sort (tail-of items)))))

(head-of (insertion-sort (descending size)))
