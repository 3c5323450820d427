;; Tries: #f, or a vector of a value, an even branch and an odd branch.

(define (trie-get trie key)
  (cond ((not trie) #f)
        ((= key 0) (vector-ref trie 0))
        (else (trie-get (vector-ref trie (if (even? key) 1 2)) (quotient key 2)))))

(define (trie-set trie key new)
  (let* ((branch (or trie '#(#f #f #f)))
         (value (vector-ref branch 0)) (even (vector-ref branch 1)) (odd (vector-ref branch 2)))
    (cond ((= key 0) (vector new even odd))
          ((even? key) (vector value (trie-set even (quotient key 2) new) odd))
          (else (vector value even (trie-set odd (quotient key 2) new))))))

;; A type is the number of an unknown, or a vector of a kind and two operands, where a missing one is #f.

(define-syntax kind (syntax-rules () ((_ type) (vector-ref type 0))))
(define-syntax left (syntax-rules () ((_ type) (vector-ref type 1))))
(define-syntax right (syntax-rules () ((_ type) (vector-ref type 2))))
(define (arrow from to) (vector '-> from to))
(define (list-of element) (vector 'list element #f))
(define int-type (vector 'int #f #f))
(define bool-type (vector 'bool #f #f))

;; The state of an inference: the next unused unknown, the solved ones, and the first error.

(define-syntax next (syntax-rules () ((_ state) (vector-ref state 0))))
(define-syntax solved (syntax-rules () ((_ state) (vector-ref state 1))))
(define-syntax problem (syntax-rules () ((_ state) (vector-ref state 2))))
(define (reserve state count) (vector (+ (next state) count) (solved state) (problem state)))
(define (fail state message) (if (problem state) state (vector (next state) (solved state) message)))

(define (resolve type solutions)
  (let ((solution (and (fixnum? type) (trie-get solutions type))))
    (if solution (resolve solution solutions) type)))

(define (resolve-all type solutions)
  (and type
       (let ((head (resolve type solutions)))
         (if (or (fixnum? head) (not (left head)))
             head
             (vector (kind head) (resolve-all (left head) solutions) (resolve-all (right head) solutions))))))

(define (unknowns-of type found)
  (cond ((not type) found)
        ((fixnum? type) (if (memv type found) found (cons type found)))
        (else (unknowns-of (right type) (unknowns-of (left type) found)))))

(define (occurs? id type)
  (and type (if (fixnum? type) (= type id) (or (occurs? id (left type)) (occurs? id (right type))))))

(define (type-size type)
  (cond ((not type) 0)
        ((fixnum? type) 1)
        (else (+ 1 (type-size (left type)) (type-size (right type))))))

;; Unification.

(define (solve id type state)
  (let ((solution (resolve-all type (solved state))))
    (cond ((eqv? solution id) state)
          ((occurs? id solution) (fail state "a type would contain itself"))
          (else (vector (next state) (trie-set (solved state) id solution) (problem state))))))

(define (unify first second state)
  (if (or (not first) (problem state))
      state
      (let ((a (resolve first (solved state))) (b (resolve second (solved state))))
        (cond ((fixnum? a) (solve a b state))
              ((fixnum? b) (solve b a state))
              ((not (eq? (kind a) (kind b))) (fail state (format "~a is not ~a" (kind a) (kind b))))
              (else (unify (right a) (right b) (unify (left a) (left b) state)))))))

;; Polymorphism. A scheme is (generic . type), and a scope is (names . parameters).

(define (refresh type generic base)
  (cond ((not type) #f)
        ((fixnum? type) (let ((found (memv type generic))) (if found (+ base (length (cdr found))) type)))
        (else (vector (kind type) (refresh (left type) generic base) (refresh (right type) generic base)))))

(define (instantiate scheme state)
  (if (null? (car scheme))
      (cons (cdr scheme) state)
      (cons (refresh (cdr scheme) (car scheme) (next state)) (reserve state (length (car scheme))))))

(define (pinned parameters solutions)
  (if (null? parameters)
      '()
      (unknowns-of (resolve-all (car parameters) solutions) (pinned (cdr parameters) solutions))))

(define (generalise type scope solutions)
  (let ((resolved (resolve-all type solutions)) (unwanted (pinned (cdr scope) solutions)))
    (cons (remp (lambda (id) (memv id unwanted)) (unknowns-of resolved '())) resolved)))

(define (with-scheme scope id scheme) (cons (cons (cons id scheme) (car scope)) (cdr scope)))
(define (with-parameter scope id type) (cons (cons (cons* id '() type) (car scope)) (cons type (cdr scope))))

;; Inference gives (type . state). A term is a symbol, or a list that starts with its kind.

(define (infer term scope state)
  (if (symbol? term)
      (let ((found (assq term (car scope))))
        (if found
            (instantiate (cdr found) state)
            (cons int-type (fail state (format "~a is unbound" term)))))
      (case (car term)
        ((apply)
         (let* ((callee (infer (cadr term) scope state))
                (argument (infer (caddr term) scope (cdr callee)))
                (result (next (cdr argument))))
           (cons result (unify (car callee) (arrow (car argument) result) (reserve (cdr argument) 1)))))
        ((lambda)
         (let ((body (infer (caddr term) (with-parameter scope (cadr term) (next state)) (reserve state 1))))
           (cons (arrow (next state) (car body)) (cdr body))))
        ((let)
         (let* ((bound (infer (caddr term) scope state))
                (scheme (generalise (car bound) scope (solved (cdr bound)))))
           (infer (cadddr term) (with-scheme scope (cadr term) scheme) (cdr bound))))
        ((fix)
         (let ((body (infer (caddr term) (with-parameter scope (cadr term) (next state)) (reserve state 1))))
           (cons (next state) (unify (next state) (car body) (cdr body)))))
        ((if)
         (let* ((test (infer (cadr term) scope state))
                (yes (infer (caddr term) scope (unify (car test) bool-type (cdr test))))
                (no (infer (cadddr term) scope (cdr yes))))
           (cons (car yes) (unify (car yes) (car no) (cdr no)))))
        (else (cons (cadr term) state)))))

(define built-ins
  (list (list (cons* 'empty '(0) (arrow (list-of 0) bool-type))
              (cons* 'tail '(0) (arrow (list-of 0) (list-of 0)))
              (cons* 'head '(0) (arrow (list-of 0) 0))
              (cons* 'cons '(0) (arrow 0 (arrow (list-of 0) (list-of 0))))
              (cons* 'nil '(0) (list-of 0))
              (cons* 'pair '(1 0) (arrow 0 (arrow 1 (vector '* 0 1))))
              (cons* 'add '() (arrow int-type (arrow int-type int-type))))))

(define (type-of term)
  (let ((result (infer term built-ins (vector 0 #f #f))))
    (cons (resolve-all (car result) (solved (cdr result))) (problem (cdr result)))))

;; Printing, samples and generated programs.

(define (show type unknowns)
  (cond ((fixnum? type) (format "t~a" (length (cdr (memv type unknowns)))))
        ((not (left type)) (symbol->string (kind type)))
        ((not (right type)) (format "[~a]" (show (left type) unknowns)))
        (else (format "(~a ~a ~a)" (show (left type) unknowns) (kind type) (show (right type) unknowns)))))

(define (report title term)
  (let ((result (type-of term)))
    (if (cdr result)
        (printf "~a: no type, as ~a\n" title (cdr result))
        (printf "~a: ~a\n" title (show (car result) (unknowns-of (car result) '()))))))

(define one (list 'literal int-type))
(define truth (list 'literal bool-type))

(define (link choice previous)
  (case choice
    ((0) `(lambda x (apply (apply pair (apply ,previous x)) ,one)))
    ((1) `(lambda x (apply (apply cons (apply ,previous x)) nil)))
    ((2) `(lambda x (if ,truth (apply ,previous x) (apply ,previous x))))
    (else `(lambda x (apply ,previous (apply (apply pair ,truth) x))))))

(define (step index) (string->symbol (string-append "step" (number->string index))))

(define (chain index last seed)
  (let ((previous (step (- index 1))))
    (if (> index last)
        previous
        `(let ,(step index) ,(link (remainder seed 4) previous)
           ,(chain (+ index 1) last (remainder (* seed 75) 65537))))))

(define (total seed)
  (if (= seed 0)
      0
      (+ (type-size (car (type-of `(let step0 (lambda x x) ,(chain 1 (remainder seed 12) seed)))))
         (total (- seed 1)))))

(report "twice" '(lambda f (lambda x (apply f (apply f x)))))
(report "map" '(fix map (lambda f (lambda xs
                 (if (apply empty xs)
                     nil
                     (apply (apply cons (apply f (apply head xs))) (apply (apply map f) (apply tail xs))))))))
(report "self-application" '(lambda x (apply x x)))
(report "mixed branches" `(if ,truth ,one ,truth))
(total size)
