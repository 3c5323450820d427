;;; Hash tables, under Guile's names and under those of SRFI 69. A table has a size, and a vector of association lists.

(define (make-hash-table . ignored) (%record '|hash-table size buckets| 0 (make-vector 8 '())))
(define (hash-table? x) (%record? '|hash-table size buckets| x))
(define (hash-table-size table) (%record-ref 'hash-table-size '|hash-table size buckets| table 0))
(define (%buckets table) (%record-ref 'hash-ref '|hash-table size buckets| table 1))
(define (%set-size! table size) (%record-set! 'hash-set! '|hash-table size buckets| table 0 size))
(define (%set-buckets! table buckets) (%record-set! 'hash-set! '|hash-table size buckets| table 1 buckets))

;; An entry is (label value . deep?), where `deep?` says whether labels are compared by `equal?` or by `eqv?`.
(define (%entry table label deep?)
  (let* ((buckets (%buckets table))
         (bucket (vector-ref buckets (%hash label (vector-length buckets) deep?))))
    (if deep? (assoc label bucket) (assv label bucket))))

(define (%add-entry! buckets entry)
  (let ((at (%hash (car entry) (vector-length buckets) (cddr entry))))
    (vector-set! buckets at (cons entry (vector-ref buckets at)))))

(define (%entries table) (apply append (vector->list (%buckets table))))

(define (%grow! table)
  (let ((buckets (make-vector (* 4 (hash-table-size table)) '())))
    (do ((entries (%entries table) (cdr entries))) ((null? entries) (%set-buckets! table buckets))
      (%add-entry! buckets (car entries)))))

(define (%look-up table label deep? options)
  (cond ((%entry table label deep?) => cadr)
        (else (and (pair? options) (car options)))))

(define (%store! table label deep? x)
  (let ((entry (%entry table label deep?)))
    (cond (entry (set-car! (cdr entry) x))
          (else (%add-entry! (%buckets table) (cons* label x deep?))
                (%set-size! table (+ (hash-table-size table) 1))
                (when (> (hash-table-size table) (vector-length (%buckets table))) (%grow! table))))))

(define (%discard! table label deep?)
  (let ((entry (%entry table label deep?)) (buckets (%buckets table)))
    (when entry
      (let ((at (%hash label (vector-length buckets) deep?)))
        (vector-set! buckets at (delq entry (vector-ref buckets at)))
        (%set-size! table (- (hash-table-size table) 1))))))

(define (hash-ref table label . options) (%look-up table label #t options))
(define (hashv-ref table label . options) (%look-up table label #f options))
(define (hash-set! table label x) (%store! table label #t x))
(define (hashv-set! table label x) (%store! table label #f x))
(define (hash-remove! table label) (%discard! table label #t))
(define (hashv-remove! table label) (%discard! table label #f))
(define (hash-table-contains? table label) (pair? (%entry table label #t)))

(define (hash-clear! table)
  (%set-size! table 0)
  (%set-buckets! table (make-vector 8 '())))

(define (hash-fold combine total table)
  (%fold (lambda (entry so-far) (combine (car entry) (cadr entry) so-far)) total (%entries table)))

(define (hash-map->list visit table) (%map (lambda (entry) (visit (car entry) (cadr entry))) (%entries table)))
(define (hash-for-each visit table) (void (hash-map->list visit table)))
(define (hash-count visit table) (count identity (hash-map->list visit table)))
(define (hash-table-walk table visit) (hash-for-each visit table))
(define (hash-table->alist table) (hash-map->list cons table))
(define (hash-table-keys table) (%map car (%entries table)))
(define (hash-table-values table) (%map cadr (%entries table)))

(define (hash-table-ref table label . options)
  (cond ((%entry table label #t) => cadr)
        ((pair? options) ((car options)))
        (else (%wrong-type "hash-table-ref" "a key that is in the table" label))))

(define (hash-table-update! table label change . options)
  (hash-set! table label (change (apply hash-table-ref table label options))))

(define (hash-table-update!/default table label change default)
  (hash-set! table label (change (hash-ref table label default))))
