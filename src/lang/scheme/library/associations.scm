;;; Association lists, lists as sets, and SICP's table of operations.

;; With two operands, `member` and `assoc` are primitives.
(define (member x items . options)
  (if (null? options) (member x items) (find-tail (lambda (y) ((car options) x y)) items)))

(define (assoc x entries . options)
  (if (null? options) (assoc x entries) (find (lambda (entry) ((car options) x (car entry))) entries)))

(define (acons label x entries) (cons (cons label x) entries))
(define (alist-copy entries) (%map (lambda (entry) (cons (car entry) (cdr entry))) entries))

(define (assq-ref entries x) (cond ((assq x entries) => cdr) (else #f)))
(define (assv-ref entries x) (cond ((assv x entries) => cdr) (else #f)))
(define (assoc-ref entries x) (cond ((assoc x entries) => cdr) (else #f)))

(define (%with-entry entry entries label x)
  (cond (entry (set-cdr! entry x) entries)
        (else (acons label x entries))))

(define (assq-set! entries label x) (%with-entry (assq label entries) entries label x))
(define (assv-set! entries label x) (%with-entry (assv label entries) entries label x))
(define (assoc-set! entries label x) (%with-entry (assoc label entries) entries label x))

(define (assq-remove! entries label) (delq! (assq label entries) entries))
(define (assv-remove! entries label) (delq! (assv label entries) entries))
(define (assoc-remove! entries label) (delq! (assoc label entries) entries))

(define (alist-delete label entries . options)
  (let ((same? (%sameness options)))
    (remove (lambda (entry) (same? label (car entry))) entries)))

(define (%sameness options) (if (null? options) equal? (car options)))

(define (delete x items . options)
  (let ((same? (%sameness options)))
    (remove (lambda (y) (same? x y)) items)))

(define (delete! x items . options)
  (let ((same? (%sameness options)))
    (remove! (lambda (y) (same? x y)) items)))

(define (delq! x items) (delete! x items eq?))
(define (delv! x items) (delete! x items eqv?))
(define (delq x items) (delete x items eq?))
(define (delv x items) (delete x items eqv?))

(define (delete-duplicates items . options)
  (if (pair? items)
      (cons (car items) (apply delete-duplicates (apply delete (car items) (cdr items) options) options))
      (%at-end "delete-duplicates" items '())))

(define (lset-adjoin same? set . more)
  (cond ((null? more) set)
        ((member (car more) set same?) (apply lset-adjoin same? set (cdr more)))
        (else (apply lset-adjoin same? (cons (car more) set) (cdr more)))))

(define (lset-union same? . sets)
  (reduce (lambda (set union) (if (null? union) set (apply lset-adjoin same? union set))) '() sets))

(define (lset-intersection same? set . sets)
  (filter (lambda (element) (every (lambda (other) (member element other same?)) sets)) set))

(define (lset-difference same? set . sets)
  (remove (lambda (element) (any (lambda (other) (member element other same?)) sets)) set))

(define %operations (cell '()))

(define (put row column x) (cell-set! %operations (assoc-set! (cell-ref %operations) (cons row column) x)))
(define (get row column) (assoc-ref (cell-ref %operations) (cons row column)))
